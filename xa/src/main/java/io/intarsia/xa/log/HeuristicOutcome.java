package io.intarsia.xa.log;

import java.time.Instant;
import java.util.Optional;

/**
 * The record that a transaction was ended by hand rather than by its log. It is kept until an operator forgets it.
 *
 * @param commit the operator's decision, which recovery then follows; empty if it is not known what was done
 */
public record HeuristicOutcome(String transaction, Optional<Boolean> commit, Instant time, String description) {
    String format() {
        return LogFields.format(
                "commit", commit.map(Object::toString).orElse(""), "time", time.toString(), "description", description);
    }

    static HeuristicOutcome parse(String transaction, String text) {
        LogFields fields = LogFields.parse(transaction, text);
        return new HeuristicOutcome(
                transaction,
                fields.words("commit").findFirst().map(Boolean::valueOf),
                Instant.parse(fields.get("time")),
                fields.get("description"));
    }
}

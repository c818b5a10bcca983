package io.intarsia.xa.log;

import java.time.Instant;
import java.util.Optional;

/**
 * The record that a transaction was ended by hand rather than by its log. It is kept until an operator forgets it.
 *
 * @param commit the operator's decision, which recovery then follows; empty if it is not known what was done
 */
public record Heuristic(String transaction, Optional<Boolean> commit, Instant time, String description) {
    String format() {
        return Fields.format(
                "commit", commit.map(Object::toString).orElse(""), "time", time.toString(), "description", description);
    }

    static Heuristic parse(String transaction, String text) {
        Fields fields = Fields.parse(transaction, text);
        return new Heuristic(
                transaction,
                fields.words("commit").findFirst().map(Boolean::valueOf),
                Instant.parse(fields.get("time")),
                fields.get("description"));
    }
}

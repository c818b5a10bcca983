package io.intarsia.xa.log;

import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * What a process's log says. With presumed abort that is little: a transaction that is not listed did not commit, or
 * has committed everywhere.
 *
 * @param sites the fingerprints of the databases at which the process may have prepared branches
 * @param committed the numbers of the transactions that are decided and perhaps unfinished
 */
public record LogContent(String manager, Set<String> sites, Set<Long> committed) {
    String format() {
        StringJoiner numbers = new StringJoiner(" ");
        committed.forEach(number -> numbers.add(number.toString()));
        return Fields.format("manager", manager, "sites", String.join(" ", sites), "committed", numbers.toString());
    }

    static LogContent parse(String name, String text) {
        Fields fields = Fields.parse(name, text);
        return new LogContent(
                fields.get("manager"),
                fields.words("sites").collect(Collectors.toSet()),
                fields.words("committed").map(Long::valueOf).collect(Collectors.toSet()));
    }
}

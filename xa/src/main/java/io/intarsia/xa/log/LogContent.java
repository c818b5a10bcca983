package io.intarsia.xa.log;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a process's log says. With presumed abort that is little: a transaction that is not listed did not commit, or
 * has committed everywhere.
 *
 * @param sites the fingerprints of the databases at which the process may have prepared branches
 * @param committed the numbers of the transactions that are decided and perhaps unfinished
 */
public record LogContent(String manager, Set<String> sites, Set<Long> committed) {
    /** Writes the texts of one log, which differ only in the numbers at their end. */
    static final class Writer {
        private final String beginning;

        Writer(String manager, Set<String> sites) {
            String empty = LogFields.format("manager", manager, "sites", String.join(" ", sites), "committed", "");
            beginning = empty.substring(0, empty.length() - 1);
        }

        String text(List<Long> committed) {
            StringBuilder text = new StringBuilder(beginning);
            for (int index = 0; index < committed.size(); index++) {
                text.append(index == 0 ? "" : " ").append(committed.get(index).longValue());
            }
            return text.append('\n').toString();
        }
    }

    static LogContent parse(String name, String text) {
        LogFields fields = LogFields.parse(name, text);
        return new LogContent(
                fields.get("manager"),
                fields.words("sites").collect(Collectors.toSet()),
                fields.words("committed").map(Long::valueOf).collect(Collectors.toSet()));
    }
}

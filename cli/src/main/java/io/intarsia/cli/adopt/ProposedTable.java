package io.intarsia.cli.adopt;

import java.util.List;
import java.util.Optional;

/**
 * A table of the proposed file.
 *
 * @param reason why it is proposed so, or the empty string
 * @param parts one for a whole table
 */
public record ProposedTable(String table, String reason, List<Part> parts) {
    /** A whole table or a fragment: the same physical table at each of these sites. */
    record Part(String name, Optional<String> predicate, List<String> sites, String physicalName) {}
}

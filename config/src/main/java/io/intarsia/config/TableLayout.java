package io.intarsia.config;

import java.util.List;
import java.util.Optional;

/**
 * Where a table lies. A whole table has one fragment, which bears the table's name.
 *
 * @param globallyUnique false where {@code unique: local} leaves keys to each fragment's own constraints
 */
public record TableLayout(
        String name,
        List<FragmentLayout> fragments,
        Optional<Follows> follows,
        boolean globallyUnique,
        FilePosition position) {
    /** The owner of a derived table, and the columns that hold the owner's primary key. */
    public record Follows(String table, List<String> columns) {}

    public TableLayout {
        fragments = List.copyOf(fragments);
    }
}

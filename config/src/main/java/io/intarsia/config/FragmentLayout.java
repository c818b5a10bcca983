package io.intarsia.config;

import java.util.List;
import java.util.Optional;

/**
 * A part of a table and the sites that hold a copy of it.
 *
 * @param columns empty for all of the table's columns
 * @param where the SQL predicate that selects its rows
 * @param otherwise whether it holds the rows for which no other predicate over the same columns is true
 * @param of the owner's fragment from which it is derived
 * @param sites never empty: a derived fragment's default is filled in
 * @param table the physical table's name as written, possibly schema-qualified or quoted
 */
public record FragmentLayout(
        String name,
        List<String> columns,
        Optional<String> where,
        boolean otherwise,
        Optional<String> of,
        List<String> sites,
        String table,
        FilePosition position) {
    public FragmentLayout {
        columns = List.copyOf(columns);
        sites = List.copyOf(sites);
    }
}

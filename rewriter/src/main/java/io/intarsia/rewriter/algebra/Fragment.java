package io.intarsia.rewriter.algebra;

import io.intarsia.error.SqlState;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A part of a table. A whole table is one fragment of the same name.
 *
 * @param predicate true for exactly its rows; for {@code otherwise}, {@code not coalesce(others, false)}; for a whole
 *     table or a derived fragment, the literal true
 * @param owner the owner's fragment from which it is derived
 * @param copies in the fixed order in which they are written; the first one also holds the row locks
 */
public record Fragment(
        String name,
        List<TableColumn> columns,
        Expression predicate,
        Optional<String> owner,
        List<FragmentCopy> copies) {
    public Fragment {
        columns = List.copyOf(columns);
        copies = List.copyOf(copies);
    }

    public List<String> sites() {
        return copies.stream().map(FragmentCopy::site).toList();
    }

    public FragmentCopy copyAt(String site) {
        return copies.stream()
                .filter(copy -> copy.site().equals(site))
                .findFirst()
                .orElseThrow(() -> SqlState.UNDEFINED_TABLE.error(
                        "fragment \"" + name + "\" has no copy at site \"" + site + "\"; it lies at " + sites()));
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Fragment fragment && name.equals(fragment.name);
    }

    @Override
    public String toString() {
        return name;
    }
}

package io.intarsia.federation.catalog;

import io.intarsia.config.FragmentLayout;
import io.intarsia.config.TableLayout;
import io.intarsia.rewriter.definition.TableDefinition;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Says which of a table's columns each of its fragments holds. */
public final class ColumnPlacement {
    private final TableDefinition table;
    private final List<String> firstList;
    private final Set<String> listed = new HashSet<>();

    public ColumnPlacement(TableLayout layout, TableDefinition table) {
        this.table = table;
        List<List<String>> lists = layout.fragments().stream()
                .map(FragmentLayout::columns)
                .filter(columns -> !columns.isEmpty())
                .distinct()
                .toList();
        this.firstList = lists.isEmpty() ? List.of() : lists.get(0);
        lists.forEach(listed::addAll);
        // A fragment with all columns stands in for the lists, unless they split some other rows among themselves.
        if (layout.fragments().stream()
                .anyMatch(fragment -> fragment.columns().isEmpty() && (lists.size() < 2 || !selectsRows(fragment)))) {
            listed.addAll(table.columnNames());
        }
    }

    private static boolean selectsRows(FragmentLayout fragment) {
        return fragment.where().isPresent()
                || fragment.otherwise()
                || fragment.of().isPresent();
    }

    /** The columns that the file gives to no fragment. */
    public List<String> unlisted() {
        return table.columnNames().stream()
                .filter(column -> !listed.contains(column))
                .toList();
    }

    /**
     * In the table's order. A column that was added without a word in the file lies wherever the first list's last
     * column does, since those fragments hold every row once.
     */
    public List<String> columns(FragmentLayout fragment) {
        if (fragment.columns().isEmpty()) {
            return table.columnNames();
        }
        boolean takesUnlisted = !firstList.isEmpty() && fragment.columns().contains(lastOfFirst());
        return table.columnNames().stream()
                .filter(column -> fragment.columns().contains(column) || (takesUnlisted && !listed.contains(column)))
                .toList();
    }

    private String lastOfFirst() {
        List<String> key = table.keyColumns();
        return firstList.stream()
                .reduce((kept, next) -> key.contains(next) ? kept : next)
                .orElseThrow();
    }
}

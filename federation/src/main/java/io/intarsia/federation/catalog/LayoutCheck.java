package io.intarsia.federation.catalog;

import io.intarsia.config.FilePosition;
import io.intarsia.config.FragmentLayout;
import io.intarsia.config.TableLayout;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.localize.FragmentOverlap;
import io.intarsia.rewriter.localize.FragmentPruning;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.Types;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks that the file's fragments can hold a table: completely, only once, and so that it can be put together again. */
public final class LayoutCheck {
    private LayoutCheck() {}

    /** What must hold before a table can be bound at all. */
    static void columns(TableLayout layout, MergedTable assembled) {
        TableDefinition table = assembled.definition();
        // The file is written for the last of a series of migrations, so it may name a column that the driver has yet
        // to add.
        if (!assembled.noted()) {
            requireComplete(layout, table);
            layout.fragments().forEach(fragment -> requireColumns(table, fragment.columns(), fragment.position()));
        }
        layout.follows().ifPresent(follows -> requireColumns(table, follows.columns(), layout.position()));
        for (FragmentLayout fragment : layout.fragments()) {
            if (fragment.columns().isEmpty() || fragment.columns().containsAll(table.columnNames())) {
                continue;
            }
            if (table.keyColumns().isEmpty()) {
                throw fragment.position()
                        .error("table \"" + table.name()
                                + "\" has vertical fragments, so it needs a primary key by which to join them");
            }
            if (!fragment.columns().containsAll(table.keyColumns())) {
                throw fragment.position()
                        .error("vertical fragment \"" + fragment.name() + "\" must hold the primary key "
                                + table.keyColumns() + "; add it to its columns");
            }
        }
    }

    public static void requireComplete(TableLayout layout, TableDefinition table) {
        List<String> unlisted = new ColumnPlacement(layout, table).unlisted();
        if (!unlisted.isEmpty()) {
            throw layout.position()
                    .error("column \"" + unlisted.get(0) + "\" of table \"" + table.name()
                            + "\" lies in no fragment; add it to the columns of one");
        }
    }

    private static void requireColumns(TableDefinition table, List<String> columns, FilePosition position) {
        for (String column : columns) {
            if (table.column(column).isEmpty()) {
                throw position.error("table \"" + table.name() + "\" has no column \"" + column + "\"; its columns are "
                        + table.columnNames());
            }
        }
    }

    /** Checks that a derived table's columns can hold its owner's key. */
    static void derivation(TableLayout layout, TableDefinition table, TableDefinition owner) {
        List<String> columns = layout.follows().orElseThrow().columns();
        List<String> key = owner.keyColumns();
        if (key.size() != columns.size()) {
            throw layout.position()
                    .error("table \"" + table.name() + "\" follows \"" + owner.name() + "\" by " + columns
                            + ", but that table"
                            + (key.isEmpty() ? " has no primary key" : "'s primary key is " + key));
        }
        for (int index = 0; index < key.size(); index++) {
            SqlType own = table.existingColumn(columns.get(index)).type();
            SqlType owners = owner.existingColumn(key.get(index)).type();
            boolean varying = own.isText()
                    && owners.isText()
                    && own.kind() != SqlType.Kind.CHAR
                    && owners.kind() != SqlType.Kind.CHAR;
            if (!Types.same(own, owners) && !(own.isInteger() && owners.isInteger()) && !varying) {
                throw layout.position()
                        .error("column \"" + columns.get(index) + "\" of table \"" + table.name() + "\" is "
                                + Types.baseName(own) + ", but the key \"" + key.get(index) + "\" of its owner \""
                                + owner.name() + "\" is " + Types.baseName(owners));
            }
        }
    }

    /** The checks that search for a faulty row. They take too long to repeat each time a table is bound. */
    static void rows(TableLayout layout, Table table, Collation collation) {
        for (Table.Slice slice : table.slices()) {
            FragmentOverlap.find(slice.fragments(), collation).ifPresent(overlap -> {
                throw position(layout, overlap.second())
                        .error("fragments \"" + overlap.first() + "\" and \"" + overlap.second()
                                + "\" overlap: both would hold " + describe(overlap.row()));
            });
            Map<String, Fragment> byOwner = new HashMap<>();
            for (Fragment fragment : slice.fragments()) {
                Fragment twin = fragment.owner()
                        .map(owner -> byOwner.put(owner, fragment))
                        .orElse(null);
                if (twin != null) {
                    throw position(layout, fragment)
                            .error("fragments \"" + twin + "\" and \"" + fragment
                                    + "\" overlap: both hold the rows of \""
                                    + fragment.owner().orElseThrow() + "\"");
                }
            }
        }
        if (table.slices().size() > 1 && table.derivation().isEmpty()) {
            table.fragments().forEach(fragment -> requireAllColumns(layout, table, fragment, collation));
        }
    }

    private static void requireAllColumns(TableLayout layout, Table table, Fragment fragment, Collation collation) {
        Map<Column, TableColumn> outputs = new LinkedHashMap<>();
        table.columns().forEach(column -> outputs.put(column.value(), column));
        Set<Fragment> meeting = new FragmentPruning(collation)
                        .candidates(
                                new LeafRelation.Scan(table, Optional.empty(), Optional.empty(), outputs),
                                fragment.predicate())
                        .stream()
                        .map(FragmentPruning.Candidate::fragment)
                        .collect(Collectors.toSet());
        for (Table.Slice slice : table.slices()) {
            if (meeting.contains(fragment) && slice.fragments().stream().noneMatch(meeting::contains)) {
                List<String> lacking = slice.columns().stream()
                        .filter(column -> !fragment.columns().contains(column))
                        .map(TableColumn::name)
                        .toList();
                throw position(layout, fragment)
                        .error("no fragment holds the columns " + lacking + " for the rows of fragment \"" + fragment
                                + "\"");
            }
        }
    }

    private static String describe(Map<Column, Expression.Literal> row) {
        return row.isEmpty()
                ? "every row"
                : row.entrySet().stream()
                        .map(entry -> entry.getKey().name() + " = " + describe(entry.getValue()))
                        .collect(Collectors.joining(", ", "a row with ", ""));
    }

    private static String describe(Expression.Literal literal) {
        if (literal.value() == null) {
            return "null";
        }
        String text = TextForms.format(literal.value(), literal.type(), ZoneOffset.UTC);
        return Types.isNumber(literal.type()) ? text : SqlText.literal(text);
    }

    private static FilePosition position(TableLayout layout, Fragment fragment) {
        return layout.fragments().stream()
                .filter(each -> each.name().equals(fragment.name()))
                .findFirst()
                .orElseThrow()
                .position();
    }
}

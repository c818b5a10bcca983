package io.intarsia.federation.layout;

import static java.util.Objects.requireNonNull;

import io.intarsia.config.FragmentLayout;
import io.intarsia.config.Layout;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.parse.SqlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the queries that hold one table's data against its layout. The planner trusts the layout, and would prove each
 * of them empty without asking a site. So every input is a MATERIALIZED item of WITH, about whose rows it assumes nothing.
 */
public final class ConsistencyQueries {
    private final Schema schema;
    private final Table table;
    private final Map<String, FragmentLayout> layouts;
    private final List<ConsistencyQuery> probes = new ArrayList<>();

    private ConsistencyQueries(Schema schema, Layout layout, Table table) {
        this.schema = schema;
        this.table = table;
        this.layouts = Optional.ofNullable(layout.tables().get(table.name().name())).stream()
                .flatMap(listed -> listed.fragments().stream())
                .collect(Collectors.toMap(FragmentLayout::name, fragment -> fragment));
    }

    public static List<ConsistencyQuery> of(Schema schema, Layout layout, Table table) {
        ConsistencyQueries writer = new ConsistencyQueries(schema, layout, table);
        for (Fragment fragment : table.fragments()) {
            writer.misplaced(fragment, "");
            writer.withoutOwner(fragment);
            writer.differingCopies(fragment);
        }
        table.keys().forEach(writer::repeated);
        writer.incompleteRows();
        table.foreignKeys().stream()
                .filter(key -> !key.enforcedBySites() && !writer.isDerivation(key))
                .forEach(writer::dangling);
        return writer.probes;
    }

    /** Those that show whether a fragment's rows are its own and, if asked for, whether its copies are equal. */
    static List<ConsistencyQuery> ofFragment(
            SchemaSnapshot schema, Table table, Fragment fragment, boolean compareCopies) {
        ConsistencyQueries writer =
                new ConsistencyQueries(schema, schema.definitions().locations().layout(), table);
        writer.misplaced(fragment, "");
        writer.withoutOwner(fragment);
        if (compareCopies) {
            writer.differingCopies(fragment);
        }
        return writer.probes;
    }

    /** Those that test the first rows of a fragment's copies, if that takes no other fragment. */
    static List<ConsistencyQuery> ofSample(SchemaSnapshot schema, Table table, Fragment fragment, int rows) {
        ConsistencyQueries writer =
                new ConsistencyQueries(schema, schema.definitions().locations().layout(), table);
        if (fragment.columns().stream()
                .map(TableColumn::value)
                .toList()
                .containsAll(Expressions.columns(fragment.predicate()))) {
            writer.misplaced(fragment, " limit " + rows);
        }
        return writer.probes;
    }

    private void misplaced(Fragment fragment, String limit) {
        Optional<String> predicate = predicate(fragment);
        if (predicate.isEmpty()) {
            return;
        }
        List<TableColumn> tested = table.columns().stream()
                .filter(column -> Expressions.columns(fragment.predicate()).contains(column.value()))
                .toList();
        List<String> shown = Stream.concat(identity(fragment).stream(), names(tested).stream())
                .distinct()
                .toList();
        List<String> elsewhere = names(tested.stream()
                .filter(column -> !fragment.columns().contains(column))
                .toList());
        List<String> key = identity(fragment);
        String other = elsewhere.isEmpty()
                ? ""
                : ", "
                        + item(
                                "other",
                                select(
                                        Stream.concat(key.stream(), elsewhere.stream())
                                                .toList(),
                                        name(table.name().name())));
        String held =
                "(select * from held" + (elsewhere.isEmpty() ? "" : " join other using (" + SqlText.quoteAll(key) + ")")
                        + ") " + name(table.name().name());
        for (String copy : copies(fragment)) {
            String query = "with "
                    + item(
                            "held",
                            select(
                                            shown.stream()
                                                    .filter(column -> !elsewhere.contains(column))
                                                    .toList(),
                                            copy)
                                    + limit)
                    + other + " " + select(shown, held) + " where (" + predicate.get()
                    + "\n) is not true";
            probes.add(new ConsistencyQuery(
                    copy,
                    query,
                    shown,
                    copy + " holds rows for which its predicate is not true, so queries may miss them",
                    "delete them directly at that site, and insert them again through the driver."));
        }
    }

    private Optional<String> predicate(Fragment fragment) {
        FragmentLayout layout = layouts.get(fragment.name());
        if (layout == null || !layout.otherwise()) {
            return Optional.ofNullable(layout).flatMap(FragmentLayout::where);
        }
        return Optional.of(table.slices().stream()
                        .filter(slice -> slice.fragments().contains(fragment))
                        .flatMap(slice -> slice.fragments().stream())
                        .flatMap(sibling -> requireNonNull(layouts.get(sibling.name())).where().stream())
                        .map(where -> "(" + where + "\n) is not true")
                        .collect(Collectors.joining(" and ")))
                .filter(text -> !text.isEmpty());
    }

    private void withoutOwner(Fragment fragment) {
        table.derivation().ifPresent(derivation -> {
            List<String> ownerKey = names(schema.table(derivation.owner())
                    .orElseThrow()
                    .primaryKey()
                    .orElseThrow()
                    .columns());
            List<String> follows = names(derivation.columns());
            List<String> shown = Stream.concat(identity(fragment).stream(), follows.stream())
                    .distinct()
                    .toList();
            String owner = name(fragment.owner().orElseThrow());
            for (String copy : copies(fragment)) {
                probes.add(
                        new ConsistencyQuery(
                                copy,
                                unmatched(shown, copy, follows, owner, ownerKey),
                                shown,
                                copy + " holds rows whose owner is not in " + owner,
                                "delete them directly at that site. Insert those whose owner exists again through the driver."));
            }
        });
    }

    private void differingCopies(Fragment fragment) {
        List<String> copies = copies(fragment);
        List<String> columns = names(fragment.columns());
        // As text, every type can be compared, and 1.0 differs from 1.00.
        String texts = columns.stream()
                .map(column -> "cast(" + SqlText.quote(column) + " as text)")
                .collect(Collectors.joining(", ", "select ", " from "));
        for (String other : copies.subList(1, copies.size())) {
            for (List<String> pair : List.of(List.of(copies.get(0), other), List.of(other, copies.get(0)))) {
                probes.add(
                        new ConsistencyQuery(
                                other,
                                texts + pair.get(0) + " except all " + texts + pair.get(1),
                                columns,
                                pair.get(0) + " holds rows that its copy " + pair.get(1) + " lacks, or holds otherwise",
                                "correct the wrong copy directly at its site, or rebuild it: relayout to a file without it, and back."));
            }
        }
    }

    private void repeated(UniqueKey key) {
        List<String> columns = names(key.columns());
        Optional<Table.Slice> slice = table.slices().stream()
                .filter(each -> each.columns().containsAll(key.columns()))
                .findFirst();
        List<String> sources = key.primary()
                ? table.slices().stream()
                        .filter(each -> each.fragments().size() > 1)
                        .map(each -> union(each, columns))
                        .toList()
                : slice.map(each -> each.fragments().size() > 1 ? List.of(union(each, columns)) : List.<String>of())
                        .orElse(List.of(select(columns, name(table.name().name()))));
        for (String source : table.globallyUnique() ? sources : List.<String>of()) {
            String query = "with " + item("held", source) + " " + select(columns, "held") + " where " + notNull(columns)
                    + " group by " + SqlText.quoteAll(columns) + " having count(*) > 1";
            probes.add(new ConsistencyQuery(
                    table.name().name(),
                    query,
                    columns,
                    "table " + table.name() + " has values of its key " + key.name() + " more than once",
                    "delete or change all but one row of each, naming its fragment, directly at its sites."));
        }
    }

    private void incompleteRows() {
        List<String> key =
                table.primaryKey().map(primary -> names(primary.columns())).orElse(List.of());
        Table.Slice first = table.slices().get(0);
        for (Table.Slice other : table.slices().subList(1, table.slices().size())) {
            for (List<Table.Slice> pair : List.of(List.of(first, other), List.of(other, first))) {
                String query = unmatched(
                        key, "(" + union(pair.get(0), key) + ") s", key, "(" + union(pair.get(1), key) + ") s", key);
                probes.add(new ConsistencyQuery(
                        table.name().name(),
                        query,
                        key,
                        "table " + table.name() + " has rows in " + pair.get(0).fragments() + " that have no part in "
                                + pair.get(1).fragments(),
                        "insert the missing parts, or delete the others, directly at their sites."));
            }
        }
    }

    private boolean isDerivation(ForeignKey key) {
        return table.derivation()
                .filter(derivation -> derivation.owner().equals(key.referencedTable())
                        && names(derivation.columns()).equals(key.columns()))
                .isPresent();
    }

    private void dangling(ForeignKey key) {
        String referring =
                "(" + select(key.columns(), name(table.name().name())) + " where " + notNull(key.columns()) + ") s";
        probes.add(new ConsistencyQuery(
                table.name().name(),
                unmatched(
                        key.columns(),
                        referring,
                        key.columns(),
                        name(key.referencedTable().name()),
                        key.referencedColumns()),
                key.columns(),
                "table " + table.name() + " has rows that break its foreign key " + key.name(),
                "insert the missing rows into " + key.referencedTable() + ", or delete these, through the driver."));
    }

    private static String unmatched(
            List<String> shown, String source, List<String> columns, String partners, List<String> partnerColumns) {
        String equalities = IntStream.range(0, columns.size())
                .mapToObj(index -> "partner." + SqlText.quote(partnerColumns.get(index)) + " = held."
                        + SqlText.quote(columns.get(index)))
                .collect(Collectors.joining(" and "));
        return "with " + item("held", select(shown, source)) + ", " + item("partner", select(partnerColumns, partners))
                + " " + select(shown, "held") + " where not exists (select from partner where " + equalities + ")";
    }

    private List<String> identity(Fragment fragment) {
        return names(table.primaryKey().map(UniqueKey::columns).orElse(fragment.columns()));
    }

    private static List<String> copies(Fragment fragment) {
        return fragment.sites().stream()
                .map(site -> name(fragment.name()) + "@" + name(site))
                .toList();
    }

    private static String union(Table.Slice slice, List<String> columns) {
        return union(slice.fragments().stream()
                .map(fragment -> select(columns, name(fragment.name())))
                .toList());
    }

    /** By halves, since a chain of a thousand unions is past the limit of nesting. */
    private static String union(List<String> queries) {
        int half = queries.size() / 2;
        return half == 0
                ? queries.get(0)
                : "(" + union(queries.subList(0, half)) + ") union all (" + union(queries.subList(half, queries.size()))
                        + ")";
    }

    private static String item(String name, String query) {
        return name + " as materialized (" + query + ")";
    }

    private static String select(List<String> columns, String source) {
        return "select " + SqlText.quoteAll(columns) + " from " + source;
    }

    private static String notNull(List<String> columns) {
        return columns.stream()
                .map(column -> SqlText.quote(column) + " is not null")
                .collect(Collectors.joining(" and "));
    }

    private static String name(String name) {
        return SqlText.quoteIfNeeded(name);
    }

    private static List<String> names(List<TableColumn> columns) {
        return columns.stream().map(TableColumn::name).toList();
    }
}

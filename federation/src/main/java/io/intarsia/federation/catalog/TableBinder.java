package io.intarsia.federation.catalog;

import static java.util.Objects.requireNonNull;

import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.objects.SiteObject.NondeterministicCollation;
import io.intarsia.federation.connector.SiteCapability;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComputedKey;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.TableColumn.Generation;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.type.SqlType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a table's definition and layout into the {@link Table} that the rewriter works with. */
final class TableBinder {
    private final SchemaSnapshot schema;
    private final MergedTable assembled;
    private final TableDefinition definition;
    private final TableLayout layout;
    private final List<Column> values;
    private final Map<String, TableColumn> columns = new LinkedHashMap<>();

    TableBinder(SchemaSnapshot schema, MergedTable assembled) {
        this.schema = schema;
        this.assembled = assembled;
        this.definition = assembled.definition();
        this.layout = schema.definitions().locations().table(definition.name());
        this.values = definition.columns().stream()
                .map(column -> new Column(column.name(), column.type(), nondeterministicCollation(column.name())))
                .toList();
    }

    private Optional<String> nondeterministicCollation(String column) {
        return assembled.places().stream()
                .flatMap(place -> schema.definitions().objectsOn(place, NondeterministicCollation.class).stream()
                        .filter(collation -> collation.column().equals(column))
                        .map(collation -> "column \"" + column + "\" of " + place
                                + " has the nondeterministic collation \"" + collation.name() + "\""))
                .findFirst();
    }

    Table bind() {
        LayoutCheck.columns(layout, assembled);
        for (ColumnDefinition column : definition.columns()) {
            int position = columns.size();
            columns.put(
                    column.name(),
                    new TableColumn(
                            values.get(position), position, column.nullable(), column.generation(), fill(column)));
        }
        List<TableColumn> all = List.copyOf(columns.values());
        List<Fragment> fragments = fragments();
        return new Table(
                definition.name(),
                all,
                definition.indexes().stream()
                        .filter(index -> index.unique() && index.simple())
                        .map(index -> new UniqueKey(
                                index.name(), named(index.columns()), index.kind() == IndexDefinition.Kind.PRIMARY_KEY))
                        .toList(),
                definition.indexes().stream()
                        .filter(index -> index.unique() && !index.simple())
                        .flatMap(index -> computedKey(index).stream())
                        .toList(),
                definition.foreignKeys(),
                Stream.concat(definition.checks().stream().flatMap(check -> check(check).stream()), pendingNotNulls())
                        .toList(),
                definition.indexes().stream()
                        .filter(index -> !index.unique()
                                && index.predicate().isEmpty()
                                && !index.columns().isEmpty())
                        .map(index -> new Table.Index(index.name(), named(index.columns())))
                        .toList(),
                fragments,
                SliceBuilder.of(all, named(definition.keyColumns()), fragments, schema.collation()),
                layout.follows()
                        .map(follows ->
                                new Table.Derivation(TableLocations.nameOf(follows.table()), named(follows.columns()))),
                layout.globallyUnique());
    }

    private Optional<Expression> fill(ColumnDefinition column) {
        boolean computed = column.generation() == Generation.STORED;
        String what = "the " + (computed ? "expression" : "default") + " of column \"" + column.name()
                + "\" of table \"" + definition.name() + "\"";
        try {
            return column.expression()
                    .map(text -> expression(text, computed ? values : List.of(), column.type()))
                    .or(() ->
                            Optional.of(column).filter(any -> assembled.view()).map(this::defaultBehindView))
                    .or(() -> Optional.of(CallBuilder.failure(
                                    SqlState.OBJECT_IN_USE.error(
                                            what + " could not be read while the table was being altered"),
                                    column.type()))
                            .filter(any -> computed));
        } catch (SqlError failure) {
            return Optional.of(unreadable(what, failure, column.type()));
        }
    }

    /** Only the site knows the default of the table behind its view. It applies it to a column that is not named. */
    private Expression defaultBehindView(ColumnDefinition column) {
        return CallBuilder.failure(
                SqlState.FEATURE_NOT_SUPPORTED.error(
                        "DEFAULT for column \"" + column.name() + "\" of view \"" + definition.name()
                                + "\" is not supported; leave the column out of an INSERT, or write to its table"),
                column.type());
    }

    /** A check that a site enforces is left to it if the driver cannot read it, or might read it otherwise than the site. */
    private Optional<Table.Check> check(CheckDefinition check) {
        List<PhysicalTable> holders = assembled.places().stream()
                .filter(place -> place.holds(definition.columnsIn(check.condition())))
                .toList();
        boolean atSites = !assembled.noted()
                || (!holders.isEmpty()
                        && holders.stream().allMatch(place -> place.check(check).isPresent()));
        if (atSites && !holders.stream().allMatch(place -> place.has(SiteCapability.EXACT_DEFINITIONS))) {
            return Optional.empty();
        }
        try {
            return Optional.of(
                    new Table.Check(check.name(), expression(check.condition(), values, SqlType.BOOLEAN), atSites));
        } catch (SqlError failure) {
            return atSites
                    ? Optional.empty()
                    : Optional.of(new Table.Check(
                            check.name(), unreadable("constraint \"" + check.name() + "\"", failure, SqlType.BOOLEAN)));
        }
    }

    /** An index that the driver cannot read is left to the copies, and restricts writes where that is not enough. */
    private Optional<ComputedKey> computedKey(IndexDefinition index) {
        try {
            return Optional.of(new ComputedKey(
                    index.name(),
                    index.values().stream()
                            .map(text -> expression(text, values, null))
                            .toList(),
                    expression(index.predicate().orElse("true"), values, SqlType.BOOLEAN),
                    schema.definitions().sitesEnforceAnyKey(definition.name())));
        } catch (SqlError failure) {
            if (Catalog.isOutage(failure)) {
                throw failure;
            }
            return Optional.empty();
        }
    }

    /** Until a copy without transactional DDL has caught up with a new NOT NULL, writes must not be left to it. */
    private Stream<Table.Check> pendingNotNulls() {
        return columns.values().stream()
                .filter(column -> !column.nullable()
                        && assembled.places().stream()
                                .anyMatch(place -> place.column(column.name())
                                        .filter(ColumnDefinition::nullable)
                                        .isPresent()))
                .map(column -> new Table.Check(
                        column.name() + "_not_null", new Condition.Not(new Condition.IsNull(column.value()))));
    }

    private Expression expression(String text, List<Column> visible, @Nullable SqlType type) {
        return Binder.expression(Parser.term(text), definition.name().name(), visible, type, schema);
    }

    private static Expression unreadable(String what, SqlError failure, SqlType type) {
        return CallBuilder.failure(
                SqlState.FEATURE_NOT_SUPPORTED.error(
                        what + " cannot be computed by the driver: " + failure.getMessage()),
                type);
    }

    private List<Fragment> fragments() {
        ColumnPlacement placement = new ColumnPlacement(layout, definition);
        FragmentPredicateBinder predicates = new FragmentPredicateBinder(layout, values, schema);
        Map<String, List<PhysicalTable>> places = assembled.places().stream()
                .collect(Collectors.groupingBy(place -> place.fragment().name()));
        return layout.fragments().stream()
                .map(fragment -> {
                    List<String> held = placement.columns(fragment);
                    List<FragmentCopy> copies = places.getOrDefault(fragment.name(), List.of()).stream()
                            .map(place -> new FragmentCopy(
                                    place.site(),
                                    place.sqlName(),
                                    held.stream().collect(Collectors.toMap(name -> name, place::storage))))
                            .toList();
                    return new Fragment(fragment.name(), named(held), predicates.of(fragment), fragment.of(), copies);
                })
                .toList();
    }

    private List<TableColumn> named(List<String> names) {
        return names.stream()
                .map(name -> requireNonNull(columns.get(name), name))
                .toList();
    }
}

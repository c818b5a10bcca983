package io.intarsia.federation.define;

import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.connector.ColumnConversion;
import io.intarsia.federation.site.ValueCodec;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.StoredSql;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * ALTER COLUMN TYPE. A site converts its own rows if it casts as PostgreSQL does, or if every value stays as it is; otherwise
 * the driver converts them. Where new values could belong in other fragments, or break a key that only the driver enforces,
 * the change must leave every value as it is.
 */
final class ColumnTypeChange {
    /** Kinds that every engine compares by value, whatever their modifiers. */
    private static final Set<SqlType.Kind> COMPARED_BY_VALUE = EnumSet.of(
            SqlType.Kind.BOOLEAN,
            SqlType.Kind.REAL,
            SqlType.Kind.DOUBLE,
            SqlType.Kind.BYTEA,
            SqlType.Kind.DATE,
            SqlType.Kind.TIME,
            SqlType.Kind.TIMESTAMP,
            SqlType.Kind.TIMESTAMPTZ,
            SqlType.Kind.UUID);

    private final DdlContext context;
    private final TableDefinition table;
    private final ColumnDefinition before;
    private final ColumnDefinition after;
    private final Optional<String> using;
    /** For the copies of the column whose sites do not cast as PostgreSQL does. */
    private final Map<PhysicalTable, ColumnConversion> conversions = new LinkedHashMap<>();

    ColumnTypeChange(DdlContext context, TableDefinition table, Alteration.SetType change) {
        this.context = context;
        this.table = table;
        this.before = table.existingColumn(change.column());
        this.after = before.withType(new TableElementBinder(context).type(change.type()));
        this.using = change.using().map(text -> StoredSql.expression(text).unqualified(table));
    }

    void apply() {
        String name = before.name();
        TableDefinition changed = table.with(after);
        Expression conversion = context.bind(using.orElse(SqlText.quote(name)), table, after.type());
        if (table.columns().stream()
                .anyMatch(column -> column.generation() == TableColumn.Generation.STORED
                        && StoredSql.expression(column.expression().orElseThrow())
                                .reads(name))) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("cannot alter type of a column used by a generated column");
        } else if (!new ViewChanges(context).needing(table, name).isEmpty()) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("cannot alter type of a column used by a view or rule");
        }
        checkConstraints(changed);
        Optional<String> role = role(conversion);
        for (PhysicalTable place : context.definitions().places(table.name())) {
            if (place.column(name).isPresent()) {
                requireSameKeyStorage(place);
                place.connector().ddl().conversion(place, after).ifPresent(own -> conversions.put(place, own));
            }
        }
        Consumer<CopyDdlBuilder> inPlace = copy -> copy.setType(before, after, using);
        if ((role.isPresent() || !conversions.isEmpty())
                && new CopyDdlRunner(context).lockAndFindRows(table.name())
                && !keepsValues(conversion, role)) {
            role.or(() -> obstacleToRewrite(conversion)).ifPresent(this::refuse);
            new ColumnRewrite(context, after, conversion).apply(changed, conversions, inPlace);
        } else {
            new CopyDdlRunner(context).change(changed, inPlace);
        }
        changed.checks().stream()
                .filter(check -> StoredSql.expression(check.condition()).reads(name))
                .forEach(new ExistingRowValidator(context, table.name())::require);
        if (before.identity()) {
            new SequenceChanges(context).retype(before.sequence().orElseThrow(), after.type());
        }
    }

    private void requireSameKeyStorage(PhysicalTable place) {
        ValueCodec values = place.connector().data().values();
        if (isKeyed() && values.storesAsText(before.type()) != values.storesAsText(after.type())) {
            throw SqlError.unsupported("changing the key column \"" + before.name()
                    + "\" to or from a type that site \"" + place.site() + "\" holds as text");
        }
    }

    private void checkConstraints(TableDefinition changed) {
        new TableElementBinder(context).fill(changed, after);
        changed.checks().stream()
                .filter(check -> StoredSql.expression(check.condition()).reads(before.name()))
                .forEach(check -> context.bind(check.condition(), changed, SqlType.BOOLEAN));
        Function<SchemaTableName, TableDefinition> definition =
                name -> name.equals(table.name()) ? changed : context.table(name);
        for (ForeignKey key : foreignKeys()) {
            for (int index = 0; index < key.columns().size(); index++) {
                TableElementBinder.requireComparable(
                        definition
                                .apply(key.table())
                                .existingColumn(key.columns().get(index)),
                        definition
                                .apply(key.referencedTable())
                                .existingColumn(key.referencedColumns().get(index)));
            }
        }
    }

    private List<ForeignKey> foreignKeys() {
        return Stream.concat(
                        table.foreignKeys().stream().filter(key -> key.columns().contains(before.name())),
                        context.definitions().referencesTo(table.name()).stream()
                                .filter(key -> key.referencedColumns().contains(before.name())))
                .toList();
    }

    /** Why no site can be left to compute new values, even with PostgreSQL's casts. */
    private Optional<String> role(Expression conversion) {
        TableLayout layout = context.definitions().locations().table(table.name());
        String name = before.name();
        if (RenameCommand.placesRows(layout, name)
                || (table.keyColumns().contains(name)
                        && !context.definitions()
                                .locations()
                                .followers(table.name())
                                .isEmpty())) {
            return Optional.of("decides in which fragment a row lies");
        } else if (foreignKeys().stream().anyMatch(key -> !key.enforcedBySites())
                || (layout.fragments().size() > 1 && isKeyed())) {
            return Optional.of("is part of a key that spans sites");
        }
        return Optional.of("has several copies, for which USING could give different values")
                .filter(any ->
                        context.definitions().places(table.name()).size() > 1 && Expressions.isVolatile(conversion));
    }

    private boolean isKeyed() {
        return table.indexes().stream()
                .anyMatch(index -> index.unique() && StoredSql.columns(index).contains(before.name()));
    }

    private boolean keepsValues(Expression conversion, Optional<String> role) {
        SqlType from = before.type();
        SqlType to = after.type();
        boolean cut = conversion instanceof Expression.Cast cast && cast.explicit();
        boolean onlyCasts = !Expressions.anyNode(
                conversion,
                node -> !(node instanceof Expression.Cast)
                        && !(node instanceof Column column && column.name().equals(before.name())));
        if (onlyCasts
                && (comparesAlike(from, to)
                        || (role.isEmpty()
                                && conversions.values().stream().allMatch(own -> own.castsExactlyFrom(from))))) {
            if (new ExistingRowValidator(context, table.name()).survivesCast(before, to)) {
                return true;
            } else if (isVarying(to) && !cut) {
                throw SqlState.STRING_DATA_RIGHT_TRUNCATION.error("value too long for type " + Types.displayName(to));
            }
        }
        return false;
    }

    private Optional<String> obstacleToRewrite(Expression conversion) {
        String site = "site \"" + conversions.keySet().iterator().next().site() + "\"";
        if (isKeyed() || before.identity() || !foreignKeys().isEmpty()) {
            return Optional.of("is part of a key at " + site);
        }
        return Optional.of("lies at " + site + ", and the conversion needs PostgreSQL")
                .filter(any -> Expressions.anyNode(
                        conversion,
                        node -> node instanceof Expression.Call call
                                && !call.function().runsInDriver()));
    }

    private void refuse(String reason) {
        throw SqlState.FEATURE_NOT_SUPPORTED.error("a change of type that gives column \"" + before.name()
                + "\" new values is not supported, since it " + reason
                + "; add a column of the new type, fill it with UPDATE, and drop the old one");
    }

    /** The changes after which values that fit the new type still compare as they did. */
    private static boolean comparesAlike(SqlType from, SqlType to) {
        return (isExactNumber(from) && isExactNumber(to))
                || (isVarying(from) && isVarying(to))
                || (Types.same(from, to) && COMPARED_BY_VALUE.contains(from.kind()));
    }

    private static boolean isExactNumber(SqlType type) {
        return type.isInteger() || type.kind() == SqlType.Kind.NUMERIC;
    }

    private static boolean isVarying(SqlType type) {
        return type.isText() && type.kind() != SqlType.Kind.CHAR;
    }
}

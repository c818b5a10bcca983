package io.intarsia.federation.define;

import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.H2Types;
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
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * ALTER COLUMN TYPE. A PostgreSQL site converts its own rows, and so does H2 if every value stays as it is; otherwise the
 * driver converts H2's. Where new values could belong in other fragments, or break a key that only the driver enforces,
 * the change must leave every value as it is.
 */
final class TypeChange {
    private final Work work;
    private final TableDefinition table;
    private final ColumnDefinition before;
    private final ColumnDefinition after;
    private final Optional<String> using;

    TypeChange(Work work, TableDefinition table, Alteration.SetType change) {
        this.work = work;
        this.table = table;
        this.before = table.existingColumn(change.column());
        this.after = before.withType(new Additions(work).type(change.type()));
        this.using = change.using().map(text -> StoredSql.expression(text).unqualified(table));
    }

    void apply() {
        String name = before.name();
        TableDefinition changed = table.with(after);
        Expression conversion = work.bind(using.orElse(SqlText.quote(name)), table, after.type());
        if (table.columns().stream()
                .anyMatch(column -> column.generation() == TableColumn.Generation.STORED
                        && StoredSql.expression(column.expression().orElseThrow())
                                .reads(name))) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("cannot alter type of a column used by a generated column");
        } else if (!new Views(work).needing(table, name).isEmpty()) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("cannot alter type of a column used by a view or rule");
        }
        checkConstraints(changed);
        Optional<String> role = role(conversion);
        boolean atH2 = work.definitions().places(table.name()).stream()
                .anyMatch(place -> place.atH2() && place.column(name).isPresent());
        if (atH2 && isKeyed() && H2Types.isPrinted(before.type()) != H2Types.isPrinted(after.type())) {
            throw SqlError.unsupported(
                    "changing the key column \"" + name + "\" to or from a type that H2 holds as text");
        }
        Consumer<CopySql> inPlace = copy -> copy.setType(before, after, using);
        if ((role.isPresent() || atH2)
                && new Copies(work).lockAndFindRows(table.name())
                && !keepsValues(conversion, role)) {
            role.or(() -> obstacleAtH2(conversion)).ifPresent(this::refuse);
            new H2Conversion(work, after, conversion).apply(changed, inPlace);
        } else {
            new Copies(work).change(changed, inPlace);
        }
        changed.checks().stream()
                .filter(check -> StoredSql.expression(check.condition()).reads(name))
                .forEach(new DataChecks(work, table.name())::require);
        if (before.identity()) {
            new SequenceChanges(work).retype(before.sequence().orElseThrow(), after.type());
        }
    }

    private void checkConstraints(TableDefinition changed) {
        new Additions(work).fill(changed, after);
        changed.checks().stream()
                .filter(check -> StoredSql.expression(check.condition()).reads(before.name()))
                .forEach(check -> work.bind(check.condition(), changed, SqlType.BOOLEAN));
        Function<String, TableDefinition> definition = name -> name.equals(table.name()) ? changed : work.table(name);
        for (ForeignKey key : foreignKeys()) {
            for (int index = 0; index < key.columns().size(); index++) {
                Additions.requireComparable(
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
                        work.definitions().referencesTo(table.name()).stream()
                                .filter(key -> key.referencedColumns().contains(before.name())))
                .toList();
    }

    /** Why not even PostgreSQL sites can be left to compute new values. */
    private Optional<String> role(Expression conversion) {
        TableLayout layout = work.definitions().locations().table(table.name());
        String name = before.name();
        if (Renames.placesRows(layout, name)
                || (table.keyColumns().contains(name)
                        && !work.definitions()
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
                        work.definitions().places(table.name()).size() > 1 && Expressions.isVolatile(conversion));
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
        if (onlyCasts && (comparesAlike(from, to) || (role.isEmpty() && convertsAlike(from, to)))) {
            if (new DataChecks(work, table.name()).survivesCast(before, to)) {
                return true;
            } else if (isVarying(to) && !cut) {
                throw SqlState.STRING_DATA_RIGHT_TRUNCATION.error("value too long for type " + Types.displayName(to));
            }
        }
        return false;
    }

    private Optional<String> obstacleAtH2(Expression conversion) {
        if (isKeyed() || before.identity() || !foreignKeys().isEmpty()) {
            return Optional.of("is part of a key at an H2 site");
        }
        return Optional.of("lies at an H2 site, and the conversion needs PostgreSQL")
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
                || (Types.same(from, to) && !from.isText() && !H2Types.isPrinted(from));
    }

    /** The further conversions that H2 makes as PostgreSQL does, for values that could be converted back. */
    private static boolean convertsAlike(SqlType from, SqlType to) {
        Predicate<SqlType> printsAlike =
                type -> isExactNumber(type) || H2Types.isPrinted(type) || type.kind() == SqlType.Kind.UUID;
        return (isVarying(from) && printsAlike.test(to))
                || (isVarying(to) && printsAlike.test(from))
                || (isExactNumber(from) && to.kind() == SqlType.Kind.DOUBLE)
                || (from.kind() == SqlType.Kind.DATE && to.kind() == SqlType.Kind.TIMESTAMP);
    }

    private static boolean isExactNumber(SqlType type) {
        return type.isInteger() || type.kind() == SqlType.Kind.NUMERIC;
    }

    private static boolean isVarying(SqlType type) {
        return type.isText() && type.kind() != SqlType.Kind.CHAR;
    }
}

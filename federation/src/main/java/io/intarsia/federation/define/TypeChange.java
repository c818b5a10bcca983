package io.intarsia.federation.define;

import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.H2Types;
import io.intarsia.federation.catalog.Place;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.definition.Alteration;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.SqlText;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.ForeignKey;
import io.intarsia.rewriter.schema.TableColumn;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.Types;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * ALTER COLUMN TYPE. Each site converts its own rows. That is exact at PostgreSQL sites, unless new values would belong in
 * other fragments or break a constraint that only the driver enforces. In those cases, and at H2 sites, the change is
 * allowed only if it leaves every value as it is.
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
        this.using = change.using().map(text -> SqlText.unqualified(text, table.name()));
    }

    void apply() {
        String name = before.name();
        TableDefinition changed = table.with(after);
        Expression conversion = work.bind(using.orElse(SqlText.quote(name)), table, after.type());
        if (table.columns().stream()
                .anyMatch(column -> column.generation() == TableColumn.Generation.STORED
                        && SqlText.mentions(column.expression().orElse(""), name))) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("cannot alter type of a column used by a generated column");
        } else if (!new Views(work).needing(table, name).isEmpty()) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("cannot alter type of a column used by a view or rule");
        }
        checkConstraints(changed);
        Optional<String> obstacle = obstacle(conversion);
        if (obstacle.isPresent() && new Copies(work).lockAndFindRows(table.name())) {
            requireSameValues(conversion, obstacle.get());
        }
        new Copies(work).change(changed, copy -> copy.setType(before, after, using));
        changed.checks().stream()
                .filter(check -> SqlText.mentions(check.condition(), name))
                .forEach(new DataChecks(work, table.name())::require);
        if (before.identity()) {
            new SequenceChanges(work).retype(before.sequence().orElseThrow(), after.type());
        }
    }

    private void checkConstraints(TableDefinition changed) {
        new Additions(work).fill(changed, after);
        changed.checks().stream()
                .filter(check -> SqlText.mentions(check.condition(), before.name()))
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

    /** Why the sites cannot be left to compute new values. */
    private Optional<String> obstacle(Expression conversion) {
        TableLayout layout = work.definitions().locations().table(table.name());
        List<Place> places = work.definitions().places(table.name());
        String name = before.name();
        if (places.stream().anyMatch(place -> place.atH2() && place.column(name).isPresent())) {
            return Optional.of("lies at an H2 site");
        } else if (Renames.placesRows(layout, name)
                || (table.keyColumns().contains(name)
                        && !work.definitions()
                                .locations()
                                .followers(table.name())
                                .isEmpty())) {
            return Optional.of("decides in which fragment a row lies");
        } else if (foreignKeys().stream().anyMatch(key -> !key.enforcedBySites())
                || (layout.fragments().size() > 1
                        && table.indexes().stream().anyMatch(index -> index.unique() && index.reads(name)))) {
            return Optional.of("is part of a key that spans sites");
        }
        return Optional.of("has several copies, for which USING could give different values")
                .filter(any -> places.size() > 1 && Expressions.isVolatile(conversion));
    }

    private void requireSameValues(Expression conversion, String obstacle) {
        SqlType from = before.type();
        SqlType to = after.type();
        boolean cut = conversion instanceof Expression.Cast cast && cast.explicit();
        boolean onlyCasts = !Expressions.anyNode(
                conversion,
                node -> !(node instanceof Expression.Cast)
                        && !(node instanceof Column column && column.name().equals(before.name())));
        if (onlyCasts && convertsAlike(from, to)) {
            if (new DataChecks(work, table.name()).survivesCast(before, to)) {
                return;
            } else if (isVarying(to) && !cut) {
                throw SqlState.STRING_DATA_RIGHT_TRUNCATION.error("value too long for type " + Types.displayName(to));
            }
        }
        throw SqlState.FEATURE_NOT_SUPPORTED.error(
                "a change of type that gives column \"" + before.name() + "\" new values is not supported, since it "
                        + obstacle + "; add a column of the new type, fill it with UPDATE, and drop the old one");
    }

    /** The conversions that both engines make alike for values that the new type can hold. */
    private static boolean convertsAlike(SqlType from, SqlType to) {
        if (isExactNumber(from)) {
            return isExactNumber(to) || isVarying(to) || to.kind() == SqlType.Kind.DOUBLE;
        } else if (isVarying(from)) {
            return isVarying(to);
        }
        return from.kind() == SqlType.Kind.DATE
                ? to.kind() == SqlType.Kind.TIMESTAMP
                : Types.same(from, to) && !from.isText() && !H2Types.isPrinted(from);
    }

    private static boolean isExactNumber(SqlType type) {
        return type.isInteger() || type.kind() == SqlType.Kind.NUMERIC;
    }

    private static boolean isVarying(SqlType type) {
        return type.isText() && type.kind() != SqlType.Kind.CHAR;
    }
}

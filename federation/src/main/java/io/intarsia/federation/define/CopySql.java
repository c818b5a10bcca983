package io.intarsia.federation.define;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects the DDL by which one copy follows a change of its table. A change of columns that it lacks leaves it alone. */
abstract class CopySql {
    final Snapshot schema;
    final Place place;
    /** The table as it will be. */
    final TableDefinition table;

    private final List<String> held;
    private final List<Step> steps = new ArrayList<>();

    CopySql(Snapshot schema, Place place, TableDefinition table, List<String> held) {
        this.schema = schema;
        this.place = place;
        this.table = table;
        this.held = held;
    }

    static CopySql of(Snapshot schema, Place place, TableDefinition table, List<String> held) {
        return place.atH2()
                ? new H2CopySql(schema, place, table, held)
                : new PostgresCopySql(schema, place, table, held);
    }

    abstract void create();

    abstract void drop(boolean cascade);

    abstract void rename(String newName);

    /** Adds a column, with a value, as text, for the rows that exist. */
    abstract void addColumn(ColumnDefinition column, Optional<String> value);

    abstract void dropColumn(String column, boolean cascade);

    abstract void renameColumn(String column, String newName);

    abstract void setNullable(String column, boolean nullable);

    /** Follows a change of a column's default or identity. */
    abstract void setDefault(ColumnDefinition column);

    abstract void setType(ColumnDefinition before, ColumnDefinition after, Optional<String> using);

    abstract void addIndex(IndexDefinition index);

    abstract void dropIndex(IndexDefinition index);

    abstract void addCheck(CheckDefinition check, boolean validate);

    abstract void addForeignKey(ForeignKey key, boolean validate);

    /** Drops a check or a foreign key by the site's own name for it. */
    abstract void dropConstraint(String ownName);

    abstract void comment(Optional<String> column, Optional<String> text);

    final void renameIndex(IndexDefinition index, String newName) {
        place.index(index).ifPresent(own -> renameIndex(own, place.physicalName(index.name()), newName));
    }

    /** Renames the site's own index, which was created under the given physical name. */
    void renameIndex(IndexDefinition own, String physicalName, String newName) {
        renameObject(own.name(), newName, own.constraint());
    }

    final void renameObject(String ownName, String newName, boolean constraint) {
        String target = newName(newName);
        String old = objectName(ownName);
        if (constraint) {
            now(
                    alter("RENAME CONSTRAINT " + old + " TO " + target),
                    alter("RENAME CONSTRAINT " + target + " TO " + old));
        } else {
            renameQuotedIndex(old, target);
        }
    }

    final void renameQuotedIndex(String old, String target) {
        now(
                "ALTER INDEX " + inSchema(old) + " RENAME TO " + target,
                "ALTER INDEX " + inSchema(target) + " RENAME TO " + old);
    }

    final List<Step> steps() {
        return steps;
    }

    final void add(String sql, Step.Timing timing, Optional<String> undo) {
        steps.add(new Step(place.site(), sql, timing, undo));
    }

    final void now(String sql, String undo) {
        add(sql, Step.Timing.NOW, Optional.of(undo));
    }

    final String alter(String action) {
        return "ALTER TABLE " + place.sqlName() + " " + action;
    }

    final boolean holds(Collection<String> columns) {
        return held.containsAll(columns);
    }

    final boolean has(String column) {
        return place.column(column).isPresent();
    }

    final Stream<ColumnDefinition> heldColumns() {
        return held.stream().map(table::existingColumn);
    }

    final String column(String name) {
        return place.storage(name).name();
    }

    final String columns(List<String> names) {
        return names.stream().map(this::column).collect(Collectors.joining(", ", "(", ")"));
    }

    /** The quoted name that a constraint or index of the table gets here. */
    final String newName(String name) {
        return place.traits().quote(place.physicalName(name));
    }

    final String objectName(String ownName) {
        return requireNonNull(place.stored().orElseThrow().objectNames().get(ownName), ownName);
    }

    /** A quoted name, qualified by the copy's schema. */
    final String inSchema(String quoted) {
        return SqlText.quote(SqlText.nameParts(place.sqlName()).get(0)) + "." + quoted;
    }

    /** The words, and a blank, that make a key or an index unique but let any number of its rows hold null. */
    String unique() {
        return "UNIQUE ";
    }

    /** A key as CREATE TABLE and ALTER TABLE ADD take it. */
    final String keyClause(IndexDefinition key, String quotedName) {
        return "CONSTRAINT " + quotedName
                + (key.kind() == IndexDefinition.Kind.PRIMARY_KEY ? " PRIMARY KEY " : " " + unique())
                + columns(key.columns());
    }

    final String items(IndexDefinition index) {
        return index.items().stream()
                .map(item -> (item.column() ? column(item.text()) : item.text()) + (item.descending() ? " DESC" : ""))
                .collect(Collectors.joining(", ", "(", ")"));
    }
}

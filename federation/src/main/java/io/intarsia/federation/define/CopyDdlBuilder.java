package io.intarsia.federation.define;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects the DDL by which one copy follows a change of its table. A change of columns that it lacks leaves it alone. */
public abstract class CopyDdlBuilder {
    protected final SchemaSnapshot schema;
    protected final PhysicalTable place;
    /** The table as it will be. */
    protected final TableDefinition table;

    private final List<String> held;
    private final List<DdlStep> steps = new ArrayList<>();

    protected CopyDdlBuilder(SchemaSnapshot schema, PhysicalTable place, TableDefinition table, List<String> held) {
        this.schema = schema;
        this.place = place;
        this.table = table;
        this.held = held;
    }

    public abstract void create();

    public abstract void drop(boolean cascade);

    public abstract void rename(String newName);

    /** Adds a column, with a value, as text, for the rows that exist. */
    public abstract void addColumn(ColumnDefinition column, Optional<String> value);

    public abstract void dropColumn(String column, boolean cascade);

    public abstract void renameColumn(String column, String newName);

    public abstract void setNullable(String column, boolean nullable);

    /** Follows a change of a column's default or identity. */
    public abstract void setDefault(ColumnDefinition column);

    public abstract void setType(ColumnDefinition before, ColumnDefinition after, Optional<String> using);

    public abstract void addIndex(IndexDefinition index);

    public abstract void dropIndex(IndexDefinition index);

    public abstract void addCheck(CheckDefinition check, boolean validate);

    public abstract void addForeignKey(ForeignKey key, boolean validate);

    /** Drops a check or a foreign key by the site's own name for it. */
    public abstract void dropConstraint(String ownName);

    public abstract void comment(Optional<String> column, Optional<String> text);

    public final void renameIndex(IndexDefinition index, String newName) {
        place.index(index).ifPresent(own -> renameIndex(own, place.physicalName(index.name()), newName));
    }

    /** Renames the site's own index, which was created under the given physical name. */
    protected void renameIndex(IndexDefinition own, String physicalName, String newName) {
        renameObject(own.name(), newName, own.constraint());
    }

    public final void renameObject(String ownName, String newName, boolean constraint) {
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

    protected final void renameQuotedIndex(String old, String target) {
        now(
                "ALTER INDEX " + inSchema(old) + " RENAME TO " + target,
                "ALTER INDEX " + inSchema(target) + " RENAME TO " + old);
    }

    public final List<DdlStep> steps() {
        return steps;
    }

    protected final void add(String sql, DdlStep.Timing timing, Optional<String> undo) {
        steps.add(new DdlStep(place.site(), sql, timing, undo));
    }

    protected final void now(String sql, String undo) {
        add(sql, DdlStep.Timing.NOW, Optional.of(undo));
    }

    protected final String alter(String action) {
        return "ALTER TABLE " + place.sqlName() + " " + action;
    }

    protected final boolean holds(Collection<String> columns) {
        return held.containsAll(columns);
    }

    protected final boolean has(String column) {
        return place.column(column).isPresent();
    }

    protected final Stream<ColumnDefinition> heldColumns() {
        return held.stream().map(table::existingColumn);
    }

    protected final Expression bind(String condition) {
        return DdlContext.bind(schema, condition, table, SqlType.BOOLEAN);
    }

    protected final String column(String name) {
        return place.storage(name).name();
    }

    protected final String columns(List<String> names) {
        return names.stream().map(this::column).collect(Collectors.joining(", ", "(", ")"));
    }

    /** The quoted name that a constraint or index of the table gets here. */
    protected final String newName(String name) {
        return place.traits().quote(place.physicalName(name));
    }

    protected final String objectName(String ownName) {
        return requireNonNull(place.stored().orElseThrow().objectNames().get(ownName), ownName);
    }

    /** A quoted name, qualified by the copy's schema. */
    protected final String inSchema(String quoted) {
        return SqlText.quote(SqlText.nameParts(place.sqlName()).get(0)) + "." + quoted;
    }

    /** The words, and a blank, that make a key or an index unique but let any number of its rows hold null. */
    protected String unique() {
        return "UNIQUE ";
    }

    /** A key as CREATE TABLE and ALTER TABLE ADD take it. */
    protected final String keyClause(IndexDefinition key, String quotedName) {
        return "CONSTRAINT " + quotedName
                + (key.kind() == IndexDefinition.Kind.PRIMARY_KEY ? " PRIMARY KEY " : " " + unique())
                + columns(key.columns());
    }

    protected final String items(IndexDefinition index) {
        return index.items().stream()
                .map(item -> (item.column() ? column(item.text()) : item.text()) + (item.descending() ? " DESC" : ""))
                .collect(Collectors.joining(", ", "(", ")"));
    }
}

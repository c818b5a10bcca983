package io.intarsia.h2.ddl;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.StoredTable;
import io.intarsia.federation.define.CopyDdlBuilder;
import io.intarsia.federation.define.DdlStep.Timing;
import io.intarsia.h2.catalog.H2TypeMapping;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.StoredSql;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * DDL for a copy at an H2 site, each step with what undoes it. The copy gets columns, NOT NULL, keys and indexes. Defaults,
 * checks and foreign keys stay with the driver, since H2 would not give them PostgreSQL's meaning.
 */
final class H2CopyDdlBuilder extends CopyDdlBuilder {
    /** Starts the names of what the driver adds for itself, or has moved out of the way. */
    private static final String OWN = "intarsia_";

    H2CopyDdlBuilder(SchemaSnapshot schema, PhysicalTable place, TableDefinition table, List<String> held) {
        super(schema, place, table, held);
    }

    @Override
    public void create() {
        place.stored().ifPresent(this::moveAside);
        Stream<String> keys = table.indexes().stream()
                .filter(index -> index.constraint() && holds(index.columns()))
                .map(key -> keyClause(key, newName(key.name())));
        now(
                "CREATE TABLE " + place.sqlName()
                        + Stream.concat(heldColumns().map(column -> columnClause(column, "")), keys)
                                .collect(Collectors.joining(", ", " (", ")")),
                "DROP TABLE IF EXISTS " + place.sqlName());
        for (IndexDefinition index : table.indexes()) {
            if (!index.constraint()) {
                addIndex(index);
            } else if (holds(index.columns())) {
                addIndexByValue(index);
            }
        }
    }

    /** Frees the names of an empty table that this transaction has dropped, or that an earlier one left behind. */
    private void moveAside(StoredTable old) {
        add(alter(""), Timing.NEVER, Optional.empty());
        add("DROP TABLE " + place.sqlName(), Timing.NEVER, Optional.empty());
        old.objectNames()
                .keySet()
                .forEach(name -> renameObject(
                        name,
                        spareName(),
                        old.definition().indexes().stream()
                                .noneMatch(index -> index.name().equals(name) && !index.constraint())));
        String spare = inSchema(place.traits().quote(spareName()));
        now(alter("RENAME TO " + spare), "ALTER TABLE " + spare + " RENAME TO " + place.sqlName());
        afterCommit("DROP TABLE " + spare + " CASCADE");
    }

    static String spareName() {
        return OWN + "dropped_" + Long.toHexString(ThreadLocalRandom.current().nextLong());
    }

    private String columnClause(ColumnDefinition column, String value) {
        return column(column.name()) + " " + typeOf(column) + value + (column.nullable() ? "" : " NOT NULL");
    }

    private String typeOf(ColumnDefinition column) {
        if (Types.isOpaque(column.type())) {
            throw SqlError.unsupported("column \"" + column.name() + "\" of type " + Types.baseName(column.type())
                    + " at the H2 site \"" + place.site() + "\"");
        }
        return H2TypeMapping.sql(column.type());
    }

    @Override
    public void drop(boolean cascade) {
        if (place.stored().isPresent()) {
            afterCommit("DROP TABLE " + place.sqlName() + (cascade ? " CASCADE" : ""));
        }
    }

    @Override
    public void rename(String newName) {
        String target = inSchema(place.traits().quote(newName));
        now(alter("RENAME TO " + target), "ALTER TABLE " + target + " RENAME TO " + place.sqlName());
    }

    @Override
    public void addColumn(ColumnDefinition column, Optional<String> value) {
        if (!holds(List.of(column.name()))) {
            return;
        }
        vacate(column.name());
        String name = column(column.name());
        now(
                alter("ADD COLUMN "
                        + columnClause(
                                column,
                                value.map(text -> " DEFAULT " + literal(text, column.type()))
                                        .orElse(""))),
                alter("DROP COLUMN " + name));
        // Until the commit, other transactions insert rows without knowing of the column.
        value.ifPresent(any -> afterCommit(alter("ALTER COLUMN " + name + " DROP DEFAULT")));
    }

    private static String literal(String text, SqlType type) {
        return type.kind() == SqlType.Kind.BYTEA
                ? "X" + SqlText.literal(text.substring(2))
                : "CAST(" + SqlText.literal(text) + " AS " + H2TypeMapping.sql(type) + ")";
    }

    /** Frees the name of a column that this transaction has dropped. */
    private void vacate(String column) {
        if (has(column)) {
            String spare = place.traits().quote(spareName());
            add(alter("DROP COLUMN " + column(column)), Timing.NEVER, Optional.empty());
            renameQuoted(column(column), spare);
            afterCommit(alter("DROP COLUMN " + spare));
        }
    }

    @Override
    public void dropColumn(String column, boolean cascade) {
        place.column(column).ifPresent(own -> {
            if (!own.nullable() && !own.identity()) {
                setNullable(column, true);
            }
            if (own.type().isText()) {
                afterCommit(alter("DROP COLUMN IF EXISTS " + valueColumn(column)));
            }
            afterCommit(alter("DROP COLUMN " + column(column)));
        });
    }

    @Override
    public void renameColumn(String column, String newName) {
        if (has(column) && !column(column).equals(place.traits().quote(newName))) {
            vacate(newName);
            renameQuoted(column(column), place.traits().quote(newName));
        }
    }

    private void renameQuoted(String from, String to) {
        now(alter("ALTER COLUMN " + from + " RENAME TO " + to), alter("ALTER COLUMN " + to + " RENAME TO " + from));
    }

    @Override
    public void setNullable(String column, boolean nullable) {
        if (place.column(column).filter(own -> own.nullable() != nullable).isPresent()) {
            String allow = alter("ALTER COLUMN " + column(column) + " DROP NOT NULL");
            String forbid = alter("ALTER COLUMN " + column(column) + " SET NOT NULL");
            add(
                    nullable ? allow : forbid,
                    nullable && table.column(column).isPresent() ? Timing.NOW : Timing.ANY_TIME,
                    Optional.of(nullable ? forbid : allow));
        }
    }

    @Override
    public void setDefault(ColumnDefinition column) {
        if (place.column(column.name()).filter(ColumnDefinition::identity).isPresent() && !column.identity()) {
            afterCommit(alter("ALTER COLUMN " + column(column.name()) + " DROP IDENTITY"));
        }
    }

    @Override
    public void setType(ColumnDefinition before, ColumnDefinition after, Optional<String> using) {
        place.column(after.name()).ifPresent(own -> {
            String change = alter("ALTER COLUMN " + column(after.name()) + " SET DATA TYPE ");
            now(change + typeOf(after), change + H2TypeMapping.declared(own.type()));
        });
    }

    /** Moves a column aside under one spare name, and adds an empty one of its new type under another. */
    void beginReplacement(ColumnDefinition after, String oldName, String newName) {
        if (has(after.name())) {
            indexesOn(after.name()).forEach(this::dropIndex);
            setNullable(after.name(), true);
            renameQuoted(column(after.name()), place.traits().quote(oldName));
            String added = place.traits().quote(newName);
            now(
                    alter("ADD COLUMN " + added + " " + typeOf(after) + " AFTER "
                            + place.traits().quote(oldName)),
                    alter("DROP COLUMN " + added));
        }
    }

    /** Puts the new column, now filled, in the old one's place. */
    void endReplacement(ColumnDefinition after, String oldName, String newName) {
        if (has(after.name())) {
            String name = column(after.name());
            renameQuoted(place.traits().quote(newName), name);
            if (!after.nullable()) {
                now(alter("ALTER COLUMN " + name + " SET NOT NULL"), alter("ALTER COLUMN " + name + " DROP NOT NULL"));
            }
            indexesOn(after.name()).forEach(this::addIndex);
            afterCommit(alter("DROP COLUMN " + place.traits().quote(oldName)));
        }
    }

    private Stream<IndexDefinition> indexesOn(String column) {
        return table.indexes().stream().filter(index -> StoredSql.columns(index).contains(column));
    }

    @Override
    public void addIndex(IndexDefinition index) {
        if (!index.simple() || !holds(index.columns())) {
            return;
        }
        String name = newName(index.name());
        add(
                creation(index, name),
                index.unique() ? Timing.BEFORE_NEXT_STATEMENT : Timing.ANY_TIME,
                Optional.of(removal(index, name)));
        addIndexByValue(index);
    }

    /** In several of H2's modes two nulls would otherwise count as equal. */
    @Override
    protected String unique() {
        return "UNIQUE NULLS DISTINCT ";
    }

    /** A numeric that is kept as text needs a key on its value too, since 1.0 and 1.00 are equal. */
    private void addIndexByValue(IndexDefinition index) {
        List<String> columns = new ArrayList<>();
        for (String column : index.unique() ? index.columns() : List.<String>of()) {
            SqlType type = table.existingColumn(column).type();
            if (type.equals(SqlType.NUMERIC)) {
                add(
                        alter("ADD COLUMN IF NOT EXISTS " + valueColumn(column)
                                + " DECFLOAT INVISIBLE GENERATED ALWAYS AS (CAST(" + column(column) + " AS DECFLOAT))"),
                        Timing.BEFORE_NEXT_STATEMENT,
                        Optional.of(alter("DROP COLUMN " + valueColumn(column)))
                                .filter(any -> !isKeyed(column, index)));
            } else if (H2TypeMapping.isPrinted(type)
                    && Set.of("numeric", "interval", "jsonb", "float4", "float8")
                            .contains(Types.elementOf(type).name())) {
                throw SqlError.unsupported("a key on a column of type " + Types.baseName(type) + " at the H2 site \""
                        + place.site() + "\"");
            }
            columns.add(type.equals(SqlType.NUMERIC) ? valueColumn(column) : column(column));
        }
        if (columns.stream()
                .anyMatch(name -> index.columns().stream().map(this::column).noneMatch(name::equals))) {
            String name = inSchema(place.traits().quote(valueIndex(index.name())));
            add(
                    "CREATE " + unique() + "INDEX " + name + " ON " + place.sqlName() + " ("
                            + String.join(", ", columns) + ")",
                    Timing.BEFORE_NEXT_STATEMENT,
                    Optional.of("DROP INDEX " + name));
        }
    }

    private boolean isKeyed(String column, IndexDefinition besides) {
        return table.indexes().stream()
                .anyMatch(index -> index.unique()
                        && !index.equals(besides)
                        && index.columns().contains(column));
    }

    private String valueColumn(String column) {
        return place.traits().quote(OWN + column);
    }

    private String valueIndex(String index) {
        return OWN + place.physicalName(index);
    }

    @Override
    protected void renameIndex(IndexDefinition own, String physicalName, String newName) {
        super.renameIndex(own, physicalName, newName);
        indexNamed(OWN + physicalName)
                .ifPresent(byValue -> renameQuotedIndex(
                        objectName(byValue.name()), place.traits().quote(valueIndex(newName))));
    }

    private Optional<IndexDefinition> indexNamed(String name) {
        return place.stored().stream()
                .flatMap(stored -> stored.definition().indexes().stream())
                .filter(own -> own.name().equals(place.traits().fold(name)))
                .findFirst();
    }

    @Override
    public void dropIndex(IndexDefinition index) {
        Optional<IndexDefinition> byValue = indexNamed(valueIndex(index.name()));
        Stream.concat(place.index(index).stream(), byValue.stream()).forEach(own -> {
            String name = objectName(own.name());
            add(removal(own, name), own.unique() ? Timing.NOW : Timing.ANY_TIME, Optional.of(creation(own, name)));
        });
    }

    private String creation(IndexDefinition index, String name) {
        return index.constraint()
                ? alter("ADD " + keyClause(index, name))
                : "CREATE " + (index.unique() ? unique() : "") + "INDEX " + inSchema(name) + " ON " + place.sqlName()
                        + " " + items(index);
    }

    private String removal(IndexDefinition index, String name) {
        return index.constraint() ? alter("DROP CONSTRAINT " + name) : "DROP INDEX " + inSchema(name);
    }

    @Override
    public void addCheck(CheckDefinition check, boolean validate) {}

    @Override
    public void addForeignKey(ForeignKey key, boolean validate) {}

    @Override
    public void dropConstraint(String ownName) {
        afterCommit(alter("DROP CONSTRAINT " + objectName(ownName)));
    }

    @Override
    public void comment(Optional<String> column, Optional<String> text) {}

    private void afterCommit(String sql) {
        add(sql, Timing.AFTER_COMMIT, Optional.empty());
    }
}

package io.intarsia.rewriter.definition;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A table of the virtual schema, whatever its layout. Every constraint and index has a name. */
public record TableDefinition(
        SchemaTableName name,
        List<ColumnDefinition> columns,
        List<IndexDefinition> indexes,
        List<CheckDefinition> checks,
        List<ForeignKey> foreignKeys,
        Optional<String> comment) {
    public TableDefinition {
        columns = List.copyOf(columns);
        indexes = List.copyOf(indexes);
        checks = List.copyOf(checks);
        foreignKeys = List.copyOf(foreignKeys);
    }

    /** A table that has only columns. */
    public static TableDefinition of(SchemaTableName name, List<ColumnDefinition> columns) {
        return new TableDefinition(name, columns, List.of(), List.of(), List.of(), Optional.empty());
    }

    public Optional<IndexDefinition> primaryKey() {
        return indexes.stream()
                .filter(index -> index.kind() == IndexDefinition.Kind.PRIMARY_KEY)
                .findFirst();
    }

    /** The primary key's columns, or none. */
    public List<String> keyColumns() {
        return primaryKey().map(IndexDefinition::columns).orElse(List.of());
    }

    public Optional<ColumnDefinition> column(String columnName) {
        return columns.stream()
                .filter(column -> column.name().equals(columnName))
                .findFirst();
    }

    /** The column, or PostgreSQL's error for a missing one. */
    public ColumnDefinition existingColumn(String columnName) {
        return column(columnName)
                .orElseThrow(() -> SqlState.UNDEFINED_COLUMN.error(
                        "column \"" + columnName + "\" of relation \"" + name + "\" does not exist"));
    }

    public List<String> columnNames() {
        return columns.stream().map(ColumnDefinition::name).toList();
    }

    /** The columns that an expression reads. */
    public List<String> columnsIn(String expression) {
        return columnNames().stream()
                .filter(StoredSql.expression(expression).columns()::contains)
                .toList();
    }

    /** The columns that an index reads. */
    public List<String> columnsIn(IndexDefinition index) {
        return columnNames().stream().filter(StoredSql.columns(index)::contains).toList();
    }

    public boolean hasConstraint(String constraint) {
        return indexes.stream()
                        .anyMatch(index -> index.constraint() && index.name().equals(constraint))
                || checks.stream().anyMatch(check -> check.name().equals(constraint))
                || foreignKeys.stream().anyMatch(key -> key.name().equals(constraint));
    }

    public TableDefinition named(SchemaTableName newName) {
        List<ForeignKey> keys = foreignKeys.stream()
                .map(key -> key.withTableRenamed(name, newName))
                .toList();
        return new TableDefinition(newName, columns, indexes, checks, keys, comment);
    }

    public TableDefinition withColumns(List<ColumnDefinition> newColumns) {
        return new TableDefinition(name, newColumns, indexes, checks, foreignKeys, comment);
    }

    /** With this column in the place of its namesake. */
    public TableDefinition with(ColumnDefinition changed) {
        return withColumns(columns.stream()
                .map(column -> column.name().equals(changed.name()) ? changed : column)
                .toList());
    }

    public TableDefinition withIndexes(List<IndexDefinition> newIndexes) {
        return new TableDefinition(name, columns, newIndexes, checks, foreignKeys, comment);
    }

    public TableDefinition withChecks(List<CheckDefinition> newChecks) {
        return new TableDefinition(name, columns, indexes, newChecks, foreignKeys, comment);
    }

    public TableDefinition withForeignKeys(List<ForeignKey> newKeys) {
        return new TableDefinition(name, columns, indexes, checks, newKeys, comment);
    }

    public TableDefinition withComment(Optional<String> newComment) {
        return new TableDefinition(name, columns, indexes, checks, foreignKeys, newComment);
    }

    /** All its defaults, generating expressions, checks and expressions of indexes. */
    public Stream<StoredSql> expressions() {
        Stream<String> texts = Stream.concat(
                columns.stream().flatMap(column -> column.expression().stream()),
                checks.stream().map(CheckDefinition::condition));
        return Stream.concat(texts.map(StoredSql::expression), indexes.stream().flatMap(StoredSql::expressions));
    }

    /** With each of its {@link #expressions} as the function gives it. */
    public TableDefinition withExpressions(Function<StoredSql, String> expression) {
        return map(UnaryOperator.identity(), expression);
    }

    /** With a column renamed wherever this table names it. */
    public TableDefinition withColumnRenamed(String column, String newName) {
        return map(each -> each.equals(column) ? newName : each, text -> text.withColumnRenamed(column, newName))
                .withForeignKeys(foreignKeys.stream()
                        .map(key -> key.withColumnRenamed(name, column, newName))
                        .toList());
    }

    private TableDefinition map(UnaryOperator<String> columnName, Function<StoredSql, String> expression) {
        UnaryOperator<String> edit = text -> expression.apply(StoredSql.expression(text));
        return new TableDefinition(
                name,
                columns.stream()
                        .map(column -> column.named(columnName.apply(column.name()))
                                .filledBy(
                                        column.generation(), column.expression().map(edit)))
                        .toList(),
                indexes.stream().map(index -> index.map(columnName, edit)).toList(),
                checks.stream()
                        .map(check -> new CheckDefinition(check.name(), edit.apply(check.condition())))
                        .toList(),
                foreignKeys,
                comment);
    }
}

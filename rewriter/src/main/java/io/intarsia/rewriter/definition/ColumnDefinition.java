package io.intarsia.rewriter.definition;

import io.intarsia.rewriter.algebra.TableColumn.Generation;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import java.util.Optional;

/**
 * A column of a table.
 *
 * @param expression its default, or what generates it if it is stored; for an identity or serial, a call of nextval
 */
public record ColumnDefinition(
        String name,
        SqlType type,
        boolean nullable,
        Generation generation,
        Optional<String> expression,
        Optional<String> comment) {
    /** A column that has only a name and a type. */
    public static ColumnDefinition of(String name, SqlType type) {
        return new ColumnDefinition(name, type, true, Generation.NONE, Optional.empty(), Optional.empty());
    }

    public boolean identity() {
        return generation == Generation.IDENTITY_ALWAYS || generation == Generation.IDENTITY_BY_DEFAULT;
    }

    /** The sequence from which its default draws. */
    public Optional<SchemaTableName> sequence() {
        return expression.flatMap(text -> StoredSql.expression(text).sequence());
    }

    public ColumnDefinition named(String newName) {
        return new ColumnDefinition(newName, type, nullable, generation, expression, comment);
    }

    public ColumnDefinition withType(SqlType newType) {
        return new ColumnDefinition(name, newType, nullable, generation, expression, comment);
    }

    public ColumnDefinition withNullable(boolean newNullable) {
        return new ColumnDefinition(name, type, newNullable, generation, expression, comment);
    }

    public ColumnDefinition filledBy(Generation newGeneration, Optional<String> newExpression) {
        return new ColumnDefinition(name, type, nullable, newGeneration, newExpression, comment);
    }

    public ColumnDefinition withComment(Optional<String> newComment) {
        return new ColumnDefinition(name, type, nullable, generation, expression, newComment);
    }
}

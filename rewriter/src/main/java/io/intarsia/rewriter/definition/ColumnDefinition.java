package io.intarsia.rewriter.definition;

import io.intarsia.rewriter.schema.TableColumn;
import io.intarsia.rewriter.type.SqlType;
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
        TableColumn.Generation generation,
        Optional<String> expression,
        Optional<String> comment) {}

package io.intarsia.rewriter.algebra;

import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Map;

/**
 * A query or write with every name and type resolved. The names of the body's columns are the result's labels.
 *
 * @param definitions in a statement that writes, the WITH items that write or must be computed once, in order
 * @param parameters the type to which each argument is converted before the statement runs
 * @param origins for result columns that are plainly a table's, which one
 */
public record BoundStatement(
        List<Definition> definitions, StatementBody body, List<SqlType> parameters, Map<Column, Origin> origins) {
    /** A WITH item. */
    public record Definition(SharedRowsId name, StatementBody body) {}

    /** A column of a table. */
    public record Origin(SchemaTableName table, TableColumn column) {}

    public BoundStatement {
        definitions = List.copyOf(definitions);
        parameters = List.copyOf(parameters);
        origins = Map.copyOf(origins);
    }
}

package io.intarsia.rewriter.explain;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.render.FederationStatements;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Statistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The levels of transparency below that of whole tables. */
public enum TransparencyLevel {
    /** Names fragments: {@code account2}. */
    ALLOCATION,
    /** Names copies: {@code account2@turin}. */
    LANGUAGE;

    /** The statement at this level, with the arguments' values in place of its parameters. */
    public String rewrite(
            BoundStatement statement, List<@Nullable Object> arguments, Schema schema, Statistics statistics) {
        if (!statement.definitions().isEmpty()) {
            throw SqlError.unsupported("EXPLAIN (LEVEL " + this + ") of a statement that writes and shares WITH items");
        }
        LevelQueries queries = new LevelQueries(this, arguments, schema, statistics);
        return statement.body() instanceof Write write
                ? new LevelWrites(this, queries, schema).rewrite(write)
                : new FederationStatements(schema.collation()).query(queries.rewrite((Relation) statement.body()));
    }
}

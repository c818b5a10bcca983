package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.syntax.Command;
import io.intarsia.rewriter.syntax.Term;
import io.intarsia.rewriter.syntax.TypeName;
import io.intarsia.rewriter.type.SqlType;
import java.util.List;

/** Turns syntax into typed algebra. */
@SuppressWarnings("DoNotCallSuggester")
public final class Binder {
    private Binder() {}

    /** Binds a query or write. An argument of type {@code unknown} takes its type from where it stands. */
    public static BoundStatement bind(Command command, List<SqlType> arguments, Schema schema) {
        throw SqlError.unsupported("binding");
    }

    /**
     * Binds a statement whose generated keys are asked for. A write without RETURNING then returns the named columns,
     * or all if none is named.
     */
    public static BoundStatement bindReturning(
            Command command, List<SqlType> arguments, Schema schema, List<String> keyColumns) {
        throw SqlError.unsupported("binding");
    }

    /**
     * Binds a predicate, check, default or generating expression, and converts it as an assignment would. It may hold
     * no subquery, aggregate or parameter.
     *
     * @param table the name by which the columns may be qualified
     */
    public static Expression expression(Term term, String table, List<Column> columns, SqlType wanted, Schema schema) {
        throw SqlError.unsupported("binding");
    }

    /** The type that a name stands for, with its modifiers. */
    public static SqlType type(TypeName name, Schema schema) {
        throw SqlError.unsupported("binding");
    }
}

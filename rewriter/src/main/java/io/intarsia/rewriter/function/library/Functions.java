package io.intarsia.rewriter.function.library;

import io.intarsia.rewriter.function.AggregateFunction;
import io.intarsia.rewriter.function.ScalarFunction;
import io.intarsia.rewriter.function.TableFunction;
import io.intarsia.rewriter.type.SqlType;
import java.util.List;
import java.util.Optional;

/**
 * Finds the overload that PostgreSQL would choose for a name and argument types. An empty answer means that the driver
 * has none; a choice that is ambiguous raises 42725.
 */
public final class Functions {
    private Functions() {}

    public static Optional<ScalarFunction> scalar(String name, List<SqlType> arguments) {
        return Optional.empty();
    }

    /** An aggregate or window function. The column of WITHIN GROUP is the last argument; {@code count(*)} has none. */
    public static Optional<AggregateFunction> aggregate(String name, List<SqlType> arguments) {
        return Optional.empty();
    }

    public static Optional<TableFunction> table(String name, List<SqlType> arguments) {
        return Optional.empty();
    }

    /** Whether the name is that of an aggregate or window function. */
    public static boolean isAggregate(String name) {
        return false;
    }

    public static boolean isTable(String name) {
        return false;
    }
}

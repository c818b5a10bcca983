package io.intarsia.sql.function.library;

import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.function.TableFunction;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table function that the driver computes. */
record BuiltinTableFunction(String name, FunctionSignature signature, List<String> resultNames, Code code)
        implements TableFunction {
    /** Makes the rows. */
    interface Code {
        Iterator<@Nullable Object[]> rows(
                @Nullable Object[] arguments, EvaluationEnvironment environment, Collation collation);
    }

    @Override
    public List<SqlType> parameters() {
        return signature.parameters();
    }

    @Override
    public List<SqlType> results() {
        return signature.results();
    }

    @Override
    public Iterator<@Nullable Object[]> rows(
            @Nullable Object[] arguments, EvaluationEnvironment environment, Collation collation) {
        return code.rows(arguments, environment, collation);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BuiltinTableFunction function
                && name.equals(function.name)
                && signature.equals(function.signature);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return Functions.describe(name, parameters());
    }
}

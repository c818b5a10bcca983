package io.intarsia.sql.function.library;

import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An aggregate or window function that the driver computes. */
record BuiltinAggregate(String name, FunctionSignature signature, Form form, boolean keepsInput, Code code)
        implements AggregateFunction {
    /** Makes the accumulators for a call's actual types. */
    interface Code {
        Supplier<Accumulator> accumulators(FunctionSignature types, Collation collation);
    }

    @Override
    public List<SqlType> parameters() {
        return signature.parameters();
    }

    @Override
    public SqlType result() {
        return signature.result();
    }

    @Override
    public Supplier<Accumulator> accumulators(Collation collation) {
        return code.accumulators(signature, collation);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BuiltinAggregate aggregate
                && name.equals(aggregate.name)
                && signature.equals(aggregate.signature);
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

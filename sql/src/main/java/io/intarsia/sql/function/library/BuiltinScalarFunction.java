package io.intarsia.sql.function.library;

import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A scalar function that the driver computes. */
record BuiltinScalarFunction(
        String name,
        FunctionSignature signature,
        Set<FunctionTrait> traits,
        BiFunction<FunctionSignature, Collation, FunctionImplementation> code)
        implements ScalarFunction {
    @Override
    public List<SqlType> parameters() {
        return signature.parameters();
    }

    @Override
    public SqlType result() {
        return signature.result();
    }

    @Override
    public Volatility volatility() {
        if (traits.contains(FunctionTrait.VOLATILE)) {
            return Volatility.VOLATILE;
        }
        boolean zoned = traits.contains(FunctionTrait.ZONED)
                && parameters().stream().anyMatch(type -> Types.elementOf(type).kind() == SqlType.Kind.TIMESTAMPTZ);
        return zoned || traits.contains(FunctionTrait.STABLE) ? Volatility.STABLE : Volatility.IMMUTABLE;
    }

    @Override
    public boolean strict() {
        return !traits.contains(FunctionTrait.TAKES_NULLS);
    }

    @Override
    public boolean runsInDriver() {
        return true;
    }

    @Override
    public boolean runsAtSite() {
        return !traits.contains(FunctionTrait.DRIVER_ONLY) && !traits.contains(FunctionTrait.VOLATILE);
    }

    @Override
    public FunctionImplementation routine(Collation collation) {
        return code.apply(signature, collation);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BuiltinScalarFunction builtin
                && name.equals(builtin.name)
                && signature.equals(builtin.signature);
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

package io.intarsia.sql.function.library;

import io.intarsia.sql.function.Routine;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A scalar function that the driver computes. */
record Builtin(String name, Signature signature, Set<Trait> traits, BiFunction<Signature, Collation, Routine> code)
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
        if (traits.contains(Trait.VOLATILE)) {
            return Volatility.VOLATILE;
        }
        boolean zoned = traits.contains(Trait.ZONED)
                && parameters().stream().anyMatch(type -> Types.elementOf(type).kind() == SqlType.Kind.TIMESTAMPTZ);
        return zoned || traits.contains(Trait.STABLE) ? Volatility.STABLE : Volatility.IMMUTABLE;
    }

    @Override
    public boolean strict() {
        return !traits.contains(Trait.TAKES_NULLS);
    }

    @Override
    public boolean runsInDriver() {
        return true;
    }

    @Override
    public boolean runsAtSite() {
        return !traits.contains(Trait.DRIVER_ONLY) && !traits.contains(Trait.VOLATILE);
    }

    @Override
    public Routine routine(Collation collation) {
        return code.apply(signature, collation);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Builtin builtin && name.equals(builtin.name) && signature.equals(builtin.signature);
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

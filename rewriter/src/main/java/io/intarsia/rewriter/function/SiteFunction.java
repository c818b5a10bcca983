package io.intarsia.rewriter.function;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.type.Collation;
import io.intarsia.rewriter.type.SqlType;
import java.util.List;

/** A function, operator or cast that only a PostgreSQL site can compute. */
public record SiteFunction(String name, List<SqlType> parameters, SqlType result, Volatility volatility, boolean strict)
        implements ScalarFunction {
    /** The name of a conversion to or from a type that the driver does not know. */
    public static final String CAST = "cast";

    public SiteFunction {
        parameters = List.copyOf(parameters);
    }

    public static SiteFunction cast(SqlType from, SqlType to) {
        return new SiteFunction(CAST, List.of(from), to, Volatility.STABLE, true);
    }

    @Override
    public boolean runsInDriver() {
        return false;
    }

    @Override
    public boolean runsAtSite() {
        return true;
    }

    @Override
    public Routine routine(Collation collation) {
        throw SqlError.unsupported("function " + name + " outside a PostgreSQL site");
    }
}

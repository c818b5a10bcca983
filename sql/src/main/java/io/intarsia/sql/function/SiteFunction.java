package io.intarsia.sql.function;

import io.intarsia.error.SqlError;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.List;

/**
 * A function, operator or cast that only a PostgreSQL site can compute.
 *
 * @param sites the only ones at which it gives the right result; empty if any will do
 */
public record SiteFunction(
        String name,
        List<SqlType> parameters,
        SqlType result,
        Volatility volatility,
        boolean strict,
        List<String> sites)
        implements ScalarFunction {
    /** The name of a conversion to or from a type that the driver does not know. */
    public static final String CAST = "cast";

    public SiteFunction {
        parameters = List.copyOf(parameters);
        sites = List.copyOf(sites);
    }

    public SiteFunction(String name, List<SqlType> parameters, SqlType result, Volatility volatility, boolean strict) {
        this(name, parameters, result, volatility, strict, List.of());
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
    public FunctionImplementation routine(Collation collation) {
        throw SqlError.unsupported("function " + name + " outside a PostgreSQL site");
    }
}

package io.intarsia.federation.catalog;

import io.intarsia.sql.function.ScalarFunction.Volatility;
import io.intarsia.sql.type.SqlType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.UnaryOperator;

/** Asks a site what a call of a function or an operator would mean there, without running it. */
public interface FunctionCatalog {
    /** The types that a site gives a call. */
    record CallTypes(List<SqlType> parameters, SqlType result) {}

    /**
     * A function that a call may mean.
     *
     * @param signature as in a {@code SiteRoutine}, like the digest; empty if PostgreSQL itself has the function
     */
    record Overload(boolean scalar, Volatility volatility, boolean strict, String signature, String digest) {}

    /**
     * Fails with 42883 if the site has no such function.
     *
     * @param arguments the site chooses a type for each that is unknown
     * @param withLabels completes a type that the site has only named, if it is an enum
     */
    CallTypes describe(Connection connection, String name, List<SqlType> arguments, UnaryOperator<SqlType> withLabels)
            throws SQLException;

    /** The overloads that the site may have chosen. What is said of the call must be true of them all. */
    List<Overload> overloads(Connection connection, String name, CallTypes call) throws SQLException;
}

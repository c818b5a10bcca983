package io.intarsia.sql.function;

import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.List;

/** One overload of a function or operator. Two are equal when their names and types are. */
public interface ScalarFunction {
    /** How far a result depends on more than the arguments. */
    enum Volatility {
        IMMUTABLE,
        /** Constant within a statement, like {@code now()}. */
        STABLE,
        /** New at each call, like {@code random()} and {@code nextval()}. */
        VOLATILE
    }

    String name();

    /** The type of each argument, with variadic and polymorphic ones spelled out. */
    List<SqlType> parameters();

    SqlType result();

    Volatility volatility();

    /** Whether a null argument always gives null. */
    boolean strict();

    /** Whether the driver can compute it. If not, it runs at a PostgreSQL site. */
    boolean runsInDriver();

    /** Whether a PostgreSQL site may compute it. Those of the session, and the driver's volatile ones, stay here. */
    boolean runsAtSite();

    /** The only sites that may compute it, if not all may. */
    default List<String> sites() {
        return List.of();
    }

    /** The code of a function that runs in the driver. Each call in a plan takes its own, since it may hold a pattern. */
    FunctionImplementation routine(Collation collation);

    /** Whether the name is an operator's symbol. */
    default boolean isOperator() {
        return isOperator(name());
    }

    static boolean isOperator(String name) {
        return name.chars().allMatch(symbol -> "+-*/<>=~!@#%^&|`?".indexOf(symbol) >= 0);
    }
}

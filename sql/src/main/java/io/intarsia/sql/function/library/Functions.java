package io.intarsia.sql.function.library;

import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.TableFunction;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Finds the overload that PostgreSQL would choose for a name and argument types. An empty answer means that the driver
 * has none; a choice that is ambiguous raises 42725.
 */
public final class Functions {
    private static final Index<ScalarFunction> SCALARS = new Index<>(Functions::scalars);
    private static final Index<AggregateFunction> AGGREGATES = new Index<>(AggregateFunctions::named);
    private static final Index<TableFunction> TABLES = new Index<>(TableFunctions::named);

    private Functions() {}

    public static Optional<ScalarFunction> scalar(String name, List<SqlType> arguments) {
        return OverloadResolver.resolve(name, SCALARS.overloads(name), arguments);
    }

    /** An aggregate or window function. The column of WITHIN GROUP is the last argument; {@code count(*)} has none. */
    public static Optional<AggregateFunction> aggregate(String name, List<SqlType> arguments) {
        return OverloadResolver.resolve(name, AGGREGATES.overloads(name), arguments);
    }

    public static Optional<TableFunction> table(String name, List<SqlType> arguments) {
        return OverloadResolver.resolve(name, TABLES.overloads(name), arguments);
    }

    /** Whether the name is that of an aggregate or window function. */
    public static boolean isAggregate(String name) {
        return !AGGREGATES.overloads(name).isEmpty();
    }

    public static boolean isTable(String name) {
        return !TABLES.overloads(name).isEmpty();
    }

    /** A call as PostgreSQL names it in a message. */
    public static String describe(String name, List<SqlType> arguments) {
        List<String> names = arguments.stream().map(Types::baseName).toList();
        if (!ScalarFunction.isOperator(name)) {
            return name + "(" + String.join(", ", names) + ")";
        }
        return names.size() == 1 ? name + " " + names.get(0) : String.join(" " + name + " ", names);
    }

    private static List<Overload<ScalarFunction>> scalars(String name) {
        ScalarOverloads scalars = new ScalarOverloads(name, Set.of(), new ArrayList<>());
        Arithmetic.define(scalars);
        NumericFunctions.define(scalars);
        FloatFunctions.define(scalars);
        TextFunctions.define(scalars);
        ByteFunctions.define(scalars);
        PatternFunctions.define(scalars);
        TimeOperators.define(scalars);
        TimeFunctions.define(scalars);
        ArrayFunctions.define(scalars);
        JsonFunctions.define(scalars);
        GenericFunctions.define(scalars);
        SessionFunctions.define(scalars);
        return scalars.overloads();
    }

    /** Overloads by name, built on first use, since linking every function's code would slow the start. */
    private static final class Index<F> {
        private final Map<String, List<Overload<F>>> known = new ConcurrentHashMap<>();
        private final Function<String, List<Overload<F>>> definitions;

        Index(Function<String, List<Overload<F>>> definitions) {
            this.definitions = definitions;
        }

        /** Names without overloads are not kept, so statements cannot make the map grow. */
        List<Overload<F>> overloads(String name) {
            List<Overload<F>> overloads = known.get(name);
            if (overloads == null) {
                overloads = List.copyOf(definitions.apply(name));
                if (!overloads.isEmpty()) {
                    known.put(name, overloads);
                }
            }
            return overloads;
        }
    }
}

package io.intarsia.sql.function.library;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.SiteFunction;
import io.intarsia.sql.type.HashKeys;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/** The functions that take values of any type, and those that make values up. */
public final class GenericFunctions {
    private GenericFunctions() {}

    static void define(ScalarOverloads scalars) {
        ScalarOverloads lenient = scalars.with(FunctionTrait.TAKES_NULLS);
        switch (scalars.name()) {
            case "greatest" -> extreme(lenient, BinaryOperator::maxBy);
            case "least" -> extreme(lenient, BinaryOperator::minBy);
            case "num_nulls" ->
                lenient.general(
                        "any... -> int4",
                        (arguments, environment) ->
                                Stream.of(arguments).filter(Objects::isNull).count());
            case "num_nonnulls" ->
                lenient.general(
                        "any... -> int4",
                        (arguments, environment) ->
                                Stream.of(arguments).filter(Objects::nonNull).count());
            case "enum_first" -> labels(lenient, "anyenum -> anyenum", labels -> labels.get(0));
            case "enum_last" -> labels(lenient, "anyenum -> anyenum", labels -> labels.get(labels.size() - 1));
            case "enum_range" -> labels(lenient, "anyenum -> anyarray", labels -> labels);
            case "random" -> defineRandom(scalars.with(FunctionTrait.VOLATILE));
            case "gen_random_uuid", "uuid_generate_v4" ->
                scalars.with(FunctionTrait.VOLATILE).general("-> uuid", (arguments, environment) -> UUID.randomUUID());
            default -> VarianceStatistic.define(scalars);
        }
    }

    /** NULLIF of two operands that are compared in the type of the first. */
    public static ScalarFunction nullIf(SqlType first, SqlType second) {
        if (Types.isOpaque(first)) {
            return new SiteFunction("nullif", List.of(first, second), first, ScalarFunction.Volatility.STABLE, false);
        }
        FunctionSignature signature = new FunctionSignature(List.of(first, second), false, List.of(first));
        return new BuiltinScalarFunction(
                "nullif",
                signature,
                Set.of(FunctionTrait.TAKES_NULLS),
                (types, collation) -> (arguments, environment) ->
                        Objects.equals(HashKeys.of(arguments[0], first), HashKeys.of(arguments[1], first))
                                ? null
                                : arguments[0]);
    }

    public static ScalarFunction failure(SqlError error, SqlType type) {
        FunctionSignature signature = new FunctionSignature(List.of(), false, List.of(type));
        return new BuiltinScalarFunction(
                "error", signature, Set.of(FunctionTrait.VOLATILE), (types, collation) -> (arguments, environment) -> {
                    throw error.causedBy(error.getCause());
                });
    }

    private static void extreme(ScalarOverloads scalars, Function<Comparator<Object>, BinaryOperator<Object>> chooser) {
        scalars.perCall("anycompatible... -> anycompatible", (types, collation) -> {
            BinaryOperator<Object> choice = chooser.apply(collation.comparator(types.result()));
            return (arguments, environment) ->
                    Stream.of(arguments).filter(Objects::nonNull).reduce(choice).orElse(null);
        });
    }

    private static void labels(ScalarOverloads scalars, String signature, Function<List<String>, Object> choice) {
        scalars.with(FunctionTrait.STABLE).perCall(signature, (types, collation) -> (arguments, environment) -> {
            SqlType type = types.parameters().get(0);
            if (type.labels().isEmpty() && types.result().element() == null) {
                throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error("enum " + type.name() + " contains no values");
            }
            return choice.apply(type.labels());
        });
    }

    private static void defineRandom(ScalarOverloads scalars) {
        scalars.general(
                "-> float8",
                (arguments, environment) -> ThreadLocalRandom.current().nextDouble());
        for (String type : List.of("int4", "int8")) {
            scalars.binary(
                    type + " " + type + " -> " + type,
                    (Long least, Long most) -> between(BigDecimal.valueOf(least), BigDecimal.valueOf(most))
                            .longValue());
        }
        scalars.binary("numeric numeric -> numeric", GenericFunctions::between);
    }

    private static BigDecimal between(BigDecimal least, BigDecimal most) {
        BigDecimal range = most.subtract(least);
        if (range.signum() < 0) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("lower bound must be less than or equal to upper bound");
        }
        BigInteger steps;
        do {
            steps = new BigInteger(range.unscaledValue().bitLength(), ThreadLocalRandom.current());
        } while (steps.compareTo(range.unscaledValue()) > 0);
        return least.add(new BigDecimal(steps, range.scale()));
    }
}

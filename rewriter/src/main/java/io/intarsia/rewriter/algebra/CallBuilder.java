package io.intarsia.rewriter.algebra;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.SiteFunction;
import io.intarsia.sql.function.library.ArrayFunctions;
import io.intarsia.sql.function.library.Functions;
import io.intarsia.sql.function.library.GenericFunctions;
import io.intarsia.sql.function.library.TextFunctions;
import io.intarsia.sql.function.library.VarianceStatistic;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.Coercion;
import io.intarsia.sql.type.DateTimes;
import io.intarsia.sql.type.Interval;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.TypeCategory;
import io.intarsia.sql.type.Types;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Builds resolved calls, casts and comparisons, converting their operands as PostgreSQL does.
 *
 * <p>SQL's special forms go by the names in {@code pg_proc}, with the operands in that order: {@code extract(field,
 * source)}, {@code position(text, sought)}, {@code timezone(zone, value)}, {@code btrim}, {@code substring},
 * {@code overlay}, {@code overlaps}, {@code x ~~ like_escape(pattern, escape)} and {@code x ~
 * similar_to_escape(pattern)}. NULLIF, GREATEST, LEAST, CURRENT_DATE, CURRENT_USER and their like go by their keywords.
 */
public final class CallBuilder {
    private static final Set<String> SEQUENCE_FUNCTIONS = Set.of("nextval", "currval", "setval");

    private CallBuilder() {}

    /** A call of a function or operator of the driver's, if it has one for these operands. */
    public static Optional<Expression> resolve(String name, List<? extends Expression> operands) {
        List<Expression> given = new ArrayList<>(operands);
        if (SEQUENCE_FUNCTIONS.contains(name)) {
            given.replaceAll(CallBuilder::withoutRegclass);
        }
        if (name.equals("pg_typeof") && types(given).equals(List.of(SqlType.UNKNOWN))) {
            return Types.builtIn("regtype").map(type -> new Literal(SqlType.UNKNOWN.name(), type));
        }
        if (name.equals("nullif") && given.size() == 2) {
            return nullIf(given.get(0), given.get(1));
        }
        if (name.equals("greatest") || name.equals("least")) {
            SqlType common = Coercion.commonType(types(given)).orElseThrow(() -> unmatched(name, types(given)));
            if (!Types.isComparable(common)) {
                return Optional.empty();
            }
        }
        return Functions.scalar(name, types(given)).map(function -> apply(function, given));
    }

    private static SqlError unmatched(String name, List<SqlType> types) {
        boolean oneCategory = types.stream()
                        .map(TypeCategory::of)
                        .filter(category -> category != TypeCategory.UNKNOWN)
                        .distinct()
                        .count()
                == 1;
        return (oneCategory ? SqlState.CANNOT_COERCE : SqlState.DATATYPE_MISMATCH)
                .error("the types in " + Functions.describe(name, types) + " cannot be matched");
    }

    /** The result has the first operand's type, unless PostgreSQL has no {@code =} that takes that type as it is. */
    private static Optional<Expression> nullIf(Expression first, Expression second) {
        SqlType own = first.type();
        return Coercion.comparisonType(own, second.type()).map(type -> {
            if (Types.same(own, type) || (own.isInteger() && type.isInteger())) {
                return new Call(GenericFunctions.nullIf(own, type), List.of(first, operand(second, type)));
            }
            Expression compared = apply(GenericFunctions.nullIf(type, type), List.of(first, second));
            boolean keeps = own.kind() == Kind.REAL
                    || (TypeCategory.of(own) == TypeCategory.DATETIME && own.kind() != Kind.TIME);
            return keeps ? cast(compared, own, true) : compared;
        });
    }

    /** An expression that raises the error if it is ever evaluated. */
    public static Expression failure(SqlError error, SqlType type) {
        return new Call(GenericFunctions.failure(error, type), List.of());
    }

    /** Sequences belong to the federation, so no site can look their names up. */
    private static Expression withoutRegclass(Expression operand) {
        boolean cast = operand instanceof Cast
                || (operand instanceof Call call && call.function().name().equals(SiteFunction.CAST));
        return cast && operand.type().name().equals("regclass")
                ? operand.operands().get(0)
                : operand;
    }

    /** A call that is known to resolve; otherwise 42883. */
    public static Expression call(String name, Expression... operands) {
        return resolve(name, List.of(operands)).orElseThrow(() -> undefined(name, types(List.of(operands))));
    }

    public static Expression apply(ScalarFunction function, List<? extends Expression> operands) {
        return new Call(function, operands(operands, function.parameters()));
    }

    /** An aggregate with no DISTINCT, FILTER or ORDER BY that is known to resolve; otherwise 42883. */
    public static AggregateCall aggregate(String name, Expression... arguments) {
        List<SqlType> types = types(List.of(arguments));
        AggregateFunction function = Functions.aggregate(name, types).orElseThrow(() -> undefined(name, types));
        return new AggregateCall(
                function, operands(List.of(arguments), function.parameters()), false, Literal.TRUE, List.of());
    }

    /**
     * Finishes {@code var_pop}, {@code var_samp}, {@code variance} or one of the three {@code stddev} aggregates of
     * integers or numerics exactly, from the count, the sum and the sum of the squares. Square as numerics.
     */
    public static Expression spread(String aggregate, Expression count, Expression sum, Expression squares) {
        return call(aggregate + VarianceStatistic.OF_SUMS, count, sum, squares);
    }

    /** {@code ARRAY[elements]}. The elements are converted to the type, which for a further dimension is an array. */
    public static Expression array(List<? extends Expression> elements, SqlType elementType) {
        return elements.isEmpty()
                ? new Literal(List.of(), Types.elementOf(elementType).array())
                : apply(ArrayFunctions.constructor(elementType, elements.size()), elements);
    }

    /** A row of these fields as text. */
    public static Expression record(List<Expression> fields) {
        return fields.isEmpty()
                ? new Literal("()", SqlType.TEXT)
                : resolve(TextFunctions.RECORD, fields).orElseThrow();
    }

    /** {@code array[first][second]...}, or a subscript of a jsonb value. */
    public static Expression subscript(Expression array, List<? extends Expression> indexes) {
        if (array.type().kind() == Kind.JSONB) {
            for (Expression index : indexes) {
                if (!Coercion.IMPLICIT.allows(index.type(), SqlType.INTEGER)
                        && !index.type().isText()) {
                    throw SqlState.DATATYPE_MISMATCH.error(
                            "subscript type " + Types.baseName(index.type()) + " is not supported");
                }
            }
            return call(
                    "#>",
                    array,
                    array(
                            indexes.stream()
                                    .map(index -> cast(index, SqlType.TEXT, true))
                                    .toList(),
                            SqlType.TEXT));
        }
        return subscripted(ArrayFunctions.SUBSCRIPT, array, indexes);
    }

    /** The array after {@code SET array[index] = element}. */
    public static Expression withElement(Expression array, Expression index, Expression element) {
        List<Expression> place = subscript(array, List.of(index)).operands();
        return call(ArrayFunctions.ASSIGNMENT, place.get(0), place.get(1), element);
    }

    /** {@code array[lower:upper]}. */
    public static Expression slice(Expression array, Optional<Expression> lower, Optional<Expression> upper) {
        return subscripted(
                ArrayFunctions.SLICE,
                array,
                List.of(
                        lower.orElse(new Literal(0L, SqlType.INTEGER)),
                        upper.orElse(new Literal((long) Integer.MAX_VALUE, SqlType.INTEGER))));
    }

    private static Expression subscripted(String name, Expression array, List<? extends Expression> indexes) {
        if (array.type().kind() != Kind.ARRAY) {
            throw SqlState.DATATYPE_MISMATCH.error("cannot subscript type " + Types.baseName(array.type()));
        }
        List<Expression> operands = new ArrayList<>(List.of(array));
        for (Expression index : indexes) {
            if (!Coercion.ASSIGNMENT.allows(index.type(), SqlType.INTEGER)) {
                throw SqlState.DATATYPE_MISMATCH.error("array subscript must have type integer");
            }
            operands.add(operand(index, SqlType.INTEGER));
        }
        return resolve(name, operands).orElseThrow();
    }

    /** A comparison with its operands in one type; empty if PostgreSQL has no such operator for built-in types. */
    public static Optional<Expression> compare(ComparisonOperator relationship, Expression left, Expression right) {
        if (relationship.orders() && isDateAgainstTimestamp(left, right)) {
            return Optional.of(compareDays(relationship, left, right));
        }
        if (relationship.orders() && isDateAgainstTimestamp(right, left)) {
            return Optional.of(compareDays(relationship.mirrored(), right, left));
        }
        return Coercion.comparisonType(left.type(), right.type())
                .map(type -> new Condition.Comparison(relationship, operand(left, type), operand(right, type)));
    }

    private static boolean isDateAgainstTimestamp(Expression date, Expression bound) {
        return date.type().kind() == Kind.DATE
                && bound.type().kind() == Kind.TIMESTAMP
                && Expressions.columns(bound).isEmpty();
    }

    /** Rounds the bound to a day instead of casting the date, which would hide it from indexes and from pruning. */
    private static Expression compareDays(ComparisonOperator relationship, Expression date, Expression bound) {
        boolean upwards =
                relationship == ComparisonOperator.LESS || relationship == ComparisonOperator.GREATER_OR_EQUAL;
        Literal almostADay = new Literal(new Interval(0, 0, DateTimes.MICROS_PER_DAY - 1), SqlType.INTERVAL);
        return new Condition.Comparison(
                relationship, date, cast(upwards ? call("+", bound, almostADay) : bound, SqlType.DATE, true));
    }

    /** Each expression as an {@link #operand} of the type at its position. */
    public static List<Expression> operands(List<? extends Expression> expressions, List<SqlType> types) {
        return IntStream.range(0, expressions.size())
                .mapToObj(index -> operand(expressions.get(index), types.get(index)))
                .toList();
    }

    /** An expression where a value of the type is needed. It gets no cast if its values can stand for the type's. */
    public static Expression operand(Expression expression, SqlType type) {
        SqlType from = expression.type();
        boolean alike = (Types.same(from, type) && type.equals(type.withoutModifiers()))
                || (from.isInteger() && type.isInteger() && Coercion.IMPLICIT.allows(from, type))
                || (from.kind() == Kind.VARCHAR && type.equals(SqlType.TEXT));
        return alike ? expression : cast(expression, type, false);
    }

    /**
     * An expression of exactly this type, by a conversion that {@link Coercion} allows. A quoted literal is read at
     * once, and a cast of a type that the driver does not know becomes a call that runs at a site.
     */
    public static Expression cast(Expression expression, SqlType type, boolean explicit) {
        SqlType from = expression.type();
        if (from.equals(type)) {
            return expression;
        }
        if (expression instanceof Literal literal && literal.value() == null) {
            return new Literal(null, type);
        }
        // An unknown or same-typed value that is only on its way into a site's column or function is checked there.
        boolean passesThrough = !explicit && (from.kind() == Kind.UNKNOWN || Types.same(from, type));
        if ((Types.isOpaque(from) || Types.isOpaque(type)) && !passesThrough) {
            return new Call(SiteFunction.cast(from, type), List.of(expression));
        }
        if (expression instanceof Literal literal
                && from.kind() == Kind.UNKNOWN
                && literal.value() instanceof String text) {
            // Text whose value depends on the session is read now too, so that a fault in it is found before anything
            // runs.
            Object value = Casts.cast(text, from, type, explicit, Clock.systemUTC());
            return TextForms.isImmutable(text, type) ? new Literal(value, type) : new Cast(expression, type, explicit);
        }
        return new Cast(expression, type, explicit);
    }

    /** 42883, in PostgreSQL's words. */
    public static SqlError undefined(String name, List<SqlType> arguments) {
        return SqlState.UNDEFINED_FUNCTION.error(
                ScalarFunction.isOperator(name)
                        ? "operator does not exist: " + Functions.describe(name, arguments)
                        : "function " + Functions.describe(name, arguments) + " does not exist");
    }

    private static List<SqlType> types(List<? extends Expression> expressions) {
        return expressions.stream().map(Expression::type).toList();
    }
}

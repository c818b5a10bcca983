package io.intarsia.federation.execute.window;

import static java.util.Objects.requireNonNull;

import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.evaluate.EvaluationScope;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The test for a bound such as {@code RANGE 5 PRECEDING}: where a value lies from the current one plus the offset. */
final class RangeOffset {
    private final int position;
    private final SortKey key;
    private final Evaluator widen;
    private final Evaluator shift;
    private final Comparator<Object> order;

    RangeOffset(SortKey key, List<Column> input, SqlType offsetType, boolean preceding, Collation collation) {
        Column value = new Column("value", key.column().type());
        Column offset = new Column("offset", offsetType);
        Expression shifted =
                CallBuilder.call(preceding == key.descending() ? "+" : "-", widened(value), widened(offset));
        ExpressionCompiler compiler = new ExpressionCompiler(EvaluationScope.of(List.of(value, offset)), collation);
        this.position = input.indexOf(key.column());
        this.key = key;
        this.widen = compiler.compile(widened(value));
        this.shift = compiler.compile(shifted);
        this.order = collation.comparator(shifted.type());
    }

    /** Whether an entry lies at or beyond the frame's start, or, for its end, beyond that. */
    Predicate<@Nullable Object[]> reached(
            @Nullable Object[] current, Object offset, boolean start, EvaluationEnvironment environment) {
        Object base = current[position];
        if (base == null) {
            return entry -> entry[position] == null ? start : key.nullsFirst();
        }
        Object limit = limit(base, offset, start, environment);
        return entry -> {
            Object value = entry[position];
            if (value == null) {
                return !key.nullsFirst();
            }
            int comparison = order.compare(requireNonNull(widen.evaluate(new Object[] {value}, environment)), limit);
            return comparison == 0 ? start : (comparison < 0) == key.descending();
        };
    }

    private Object limit(Object base, Object offset, boolean start, EvaluationEnvironment environment) {
        Object limit = requireNonNull(shift.evaluate(new Object[] {base, offset}, environment));
        if (limit instanceof Double number && number.isNaN() && !Double.isNaN(((Number) base).doubleValue())) {
            // Infinity less infinity: PostgreSQL counts every number as within reach.
            return start == key.descending() ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        }
        return limit;
    }

    /** The value in a type in which adding the offset neither overflows nor wraps around midnight. */
    private static Expression widened(Column column) {
        return switch (column.type().kind()) {
            case SMALLINT, INTEGER, BIGINT -> CallBuilder.cast(column, SqlType.NUMERIC, true);
            case REAL -> CallBuilder.cast(column, SqlType.DOUBLE, true);
            case DATE -> CallBuilder.cast(column, SqlType.TIMESTAMP, true);
            case TIME -> CallBuilder.cast(column, SqlType.INTERVAL, true);
            default -> column;
        };
    }
}

package io.intarsia.federation.execute.window;

import io.intarsia.error.SqlState;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.algebra.WindowCall.Direction;
import io.intarsia.rewriter.algebra.WindowCall.Unit;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.Interval;
import io.intarsia.sql.type.SqlType;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A compiled start or end of a frame. The end is the position after the frame's last entry. */
final class CompiledFrameBound {
    private final Unit unit;
    private final Direction direction;
    private final boolean start;
    private final Expression offsetExpression;
    private final Evaluator offset;
    private final Collation collation;
    private final @Nullable RangeOffset range;

    CompiledFrameBound(
            Relation.Window window, WindowCall call, boolean start, ExpressionCompiler compiler, Collation collation) {
        WindowCall.Bound bound = start ? call.start() : call.end();
        this.unit = call.unit();
        this.direction = bound.direction();
        this.start = start;
        this.offsetExpression = bound.offset().orElse(new Expression.Literal(0L, SqlType.BIGINT));
        this.offset = compiler.compile(offsetExpression);
        this.collation = collation;
        this.range = unit == Unit.RANGE && bound.offset().isPresent()
                ? new RangeOffset(
                        window.order().get(0),
                        window.input().columns(),
                        offsetExpression.type(),
                        direction == Direction.PRECEDING,
                        collation)
                : null;
    }

    /** Evaluates the offset, and gives for each partition the bound's position for its current entry. */
    Function<WindowPartition, LongSupplier> start(EvaluationEnvironment environment) {
        Object distance = checked(offset.evaluate(RowEvaluator.NO_ROW, environment));
        return partition -> switch (direction) {
            case UNBOUNDED_PRECEDING -> () -> 0;
            case UNBOUNDED_FOLLOWING -> partition::size;
            default ->
                range == null ? counted(partition, (Long) distance) : ranged(partition, range, distance, environment);
        };
    }

    private LongSupplier counted(WindowPartition partition, long distance) {
        long within = Math.min(distance, partition.size());
        long shift = (direction == Direction.PRECEDING ? -within : within) + (start ? 0 : 1);
        if (unit == Unit.ROWS) {
            return () -> Math.max(0, Math.min(partition.size(), partition.position() + shift));
        }
        if (distance == 0) {
            return start ? partition::peersStart : partition::peersEnd;
        }
        WindowPartition.Seeker seeker = partition.seeker();
        return () -> {
            long group = WindowPartition.groupOf(partition.entry()) + shift;
            return seeker.seek(entry -> WindowPartition.groupOf(entry) >= group);
        };
    }

    private LongSupplier ranged(
            WindowPartition partition, RangeOffset test, Object distance, EvaluationEnvironment environment) {
        WindowPartition.Seeker seeker = partition.seeker();
        return () -> seeker.seek(test.reached(partition.entry(), distance, start, environment));
    }

    private Object checked(@Nullable Object distance) {
        String subject = "frame " + (start ? "starting" : "ending") + " offset";
        if (distance == null) {
            throw SqlState.NULL_VALUE_NOT_ALLOWED.error(subject + " must not be null");
        }
        boolean valid = distance instanceof Number number
                ? number.doubleValue() >= 0
                : collation.comparator(offsetExpression.type()).compare(distance, new Interval(0, 0, 0)) >= 0;
        if (!valid) {
            throw SqlState.INVALID_PRECEDING_OR_FOLLOWING_SIZE.error(
                    unit == Unit.RANGE
                            ? "invalid preceding or following size in window function"
                            : subject + " must not be negative");
        }
        return distance;
    }
}

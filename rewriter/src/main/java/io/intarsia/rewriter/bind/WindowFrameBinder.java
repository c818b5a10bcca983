package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.WindowClause;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Binds the frame of a window. */
final class WindowFrameBinder {
    private WindowFrameBinder() {}

    /** The call with the frame that a window has if it names none. */
    static WindowCall whole(AggregateCall call) {
        return new WindowCall(
                call,
                WindowCall.Unit.RANGE,
                new WindowCall.Bound(WindowCall.Direction.UNBOUNDED_PRECEDING, Optional.empty()),
                new WindowCall.Bound(WindowCall.Direction.CURRENT_ROW, Optional.empty()),
                WindowCall.Exclusion.NO_OTHERS);
    }

    static WindowCall bind(
            AggregateCall call, WindowClause.@Nullable FrameClause frame, List<BoundSortItem> order, NameScope scope) {
        if (frame == null) {
            return whole(call);
        }
        if (frame.unit() == WindowClause.Unit.GROUPS && order.isEmpty()) {
            throw SqlState.WINDOWING_ERROR.error("GROUPS mode requires an ORDER BY clause");
        }
        Function<Term, Expression> offset = term -> frame.unit() == WindowClause.Unit.RANGE
                ? distance(term, order, scope)
                : scope.constant(term, ClauseKind.FRAME, SqlType.BIGINT);
        return new WindowCall(
                call,
                WindowCall.Unit.valueOf(frame.unit().name()),
                bound(frame.start(), offset),
                bound(frame.end(), offset),
                WindowCall.Exclusion.valueOf(frame.exclude().name()));
    }

    private static WindowCall.Bound bound(WindowClause.Edge edge, Function<Term, Expression> offset) {
        return new WindowCall.Bound(
                WindowCall.Direction.valueOf(edge.kind().name()),
                Optional.ofNullable(edge.offset()).map(offset));
    }

    private static Expression distance(Term term, List<BoundSortItem> order, NameScope scope) {
        if (order.size() != 1) {
            throw SqlState.WINDOWING_ERROR.error(
                    "RANGE with offset PRECEDING/FOLLOWING requires exactly one ORDER BY column");
        }
        SqlType ordered = order.get(0).value().type();
        Expression value = scope.in(ClauseKind.FRAME).bind(term);
        scope.requireConstant(value, ClauseKind.FRAME);
        Optional<SqlType> distance = switch (ordered.kind()) {
            case SMALLINT, INTEGER, BIGINT -> Optional.of(SqlType.BIGINT);
            case NUMERIC -> Optional.of(SqlType.NUMERIC);
            case REAL, DOUBLE -> Optional.of(SqlType.DOUBLE);
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL -> Optional.of(SqlType.INTERVAL);
            default -> Optional.empty();
        };
        return distance.flatMap(type -> TypeCoercions.implicit(value, type))
                .orElseThrow(() -> SqlError.unsupported("RANGE with an offset of type " + Types.baseName(value.type())
                        + " over a column of type " + Types.baseName(ordered)));
    }
}

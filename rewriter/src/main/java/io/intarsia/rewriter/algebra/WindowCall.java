package io.intarsia.rewriter.algebra;

import java.util.Optional;
import java.util.function.UnaryOperator;

/** A window function or aggregate, with its frame. */
public record WindowCall(AggregateCall call, Unit unit, Bound start, Bound end, Exclusion exclusion) {
    /** What a bound's offset counts. */
    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    /** Where a bound lies. */
    public enum Direction {
        UNBOUNDED_PRECEDING,
        PRECEDING,
        CURRENT_ROW,
        FOLLOWING,
        UNBOUNDED_FOLLOWING
    }

    /** The rows that EXCLUDE takes out of the frame. */
    public enum Exclusion {
        NO_OTHERS,
        CURRENT_ROW,
        GROUP,
        TIES
    }

    /** An end of the frame. The offset is a bigint, or for RANGE what can be added to the order's column. */
    public record Bound(Direction direction, Optional<Expression> offset) {
        Bound map(UnaryOperator<Expression> replacement) {
            return new Bound(direction, offset.map(replacement));
        }
    }

    public WindowCall map(UnaryOperator<Expression> replacement) {
        return new WindowCall(call.map(replacement), unit, start.map(replacement), end.map(replacement), exclusion);
    }
}

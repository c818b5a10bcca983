package io.intarsia.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What follows OVER, or AS in a WINDOW clause.
 *
 * @param base the named window that this one builds on, as in {@code OVER (w ORDER BY x)}
 * @param bare whether it is just {@code OVER w}, which unlike {@code OVER (w)} may name a window that has a frame
 */
public record WindowClause(
        @Nullable String base,
        boolean bare,
        List<Term> partitionBy,
        List<SortBy> orderBy,
        @Nullable FrameClause frame) {

    /** An item of a WINDOW clause. */
    public record Named(String name, WindowClause window) {}

    /** A frame whose bounds are in a possible order. A missing end is CURRENT ROW. */
    public record FrameClause(Unit unit, Edge start, Edge end, Exclude exclude) {}

    /** One end of a frame; only PRECEDING and FOLLOWING have an offset. */
    public record Edge(EdgeKind kind, @Nullable Term offset) {}

    /** What a frame's offsets count. */
    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    /** Where a frame starts or ends, from first to last. */
    public enum EdgeKind {
        UNBOUNDED_PRECEDING,
        PRECEDING,
        CURRENT_ROW,
        FOLLOWING,
        UNBOUNDED_FOLLOWING
    }

    /** The rows that a frame leaves out. */
    public enum Exclude {
        NO_OTHERS,
        CURRENT_ROW,
        GROUP,
        TIES
    }
}

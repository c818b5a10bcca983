package io.intarsia.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query with the clauses that apply to its result as a whole. Parentheses around a query leave no trace, and
 * {@code TABLE t} is {@code SELECT * FROM t}.
 *
 * @param limit from LIMIT or FETCH FIRST; LIMIT ALL is a null constant
 */
public record Query(
        WithClause with,
        Body body,
        List<SortBy> orderBy,
        @Nullable Term limit,
        boolean withTies,
        @Nullable Term offset,
        List<Locking> locking)
        implements Command {

    public static Query of(Body body) {
        return new Query(WithClause.NONE, body, List.of(), null, false, null, List.of());
    }

    /** What makes a query's rows. */
    public sealed interface Body {}

    /**
     * SELECT.
     *
     * @param distinct true for DISTINCT ON too
     * @param groupDistinct whether it says GROUP BY DISTINCT
     */
    public record Select(
            boolean distinct,
            List<Term> distinctOn,
            List<SelectItem> targets,
            List<FromItem> from,
            @Nullable Term where,
            List<Term> groupBy,
            boolean groupDistinct,
            @Nullable Term having,
            List<WindowClause.Named> windows)
            implements Body {}

    /** VALUES. The rows may differ in length. */
    public record ValuesList(List<List<Term>> rows) implements Body {}

    /** UNION, INTERSECT or EXCEPT. */
    public record Combination(SetOperator operator, boolean all, Query left, Query right) implements Body {}

    /** FOR UPDATE and its like; it applies to all of FROM if it names no tables. */
    public record Locking(Strength strength, List<String> tables, WaitPolicy waitPolicy) {}

    /** The ways to combine two queries. */
    public enum SetOperator {
        UNION,
        INTERSECT,
        EXCEPT
    }

    /** The row locks, from weakest to strongest. */
    public enum Strength {
        KEY_SHARE,
        SHARE,
        NO_KEY_UPDATE,
        UPDATE
    }

    /** What to do about a row that another transaction has locked. */
    public enum WaitPolicy {
        WAIT,
        SKIP_LOCKED,
        NOWAIT
    }
}

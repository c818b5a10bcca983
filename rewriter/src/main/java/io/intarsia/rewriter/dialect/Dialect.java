package io.intarsia.rewriter.dialect;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.sql.type.SqlType;
import java.util.Locale;
import java.util.Optional;

/**
 * One site's SQL. Most answers are templates, in which {@code {0}}, {@code {1}}... stand for a node's operands, any
 * number of times. Operands arrive as atoms, and a template must itself be one: a call, or enclosed in parentheses. An
 * empty answer means that the site would not give PostgreSQL's value, type or error.
 */
public interface Dialect {
    /** Query constructs that not every site has. */
    enum Feature {
        FULL_JOIN,
        /** A table in FROM that reads columns of an enclosing query, or of a table beside it. */
        LATERAL,
        /** INTERSECT ALL and EXCEPT ALL. */
        MULTISET_OPERATIONS,
        /** Joins that are fast without an index. */
        HASH_JOIN,
        /** Arrays sent as parameters and read as a table, by {@code unnest}. */
        SHIPPED_ROWS,
        /** {@code IN (query)} with PostgreSQL's result also for rows that hold nulls, and for integers of two widths. */
        GENERAL_IN_QUERY,
        /** FOR SHARE, FOR KEY SHARE and FOR NO KEY UPDATE. */
        WEAK_ROW_LOCKS,
        /**
         * UPDATE and DELETE may wait for a row of a table whose key is one integer. An engine may keep such a row
         * under that number, and a waiter that rolls back can then remove the next row that has it.
         */
        WAITS_FOR_INTEGER_KEYS
    }

    boolean has(Feature feature);

    /** What follows a query to make it lock its rows. */
    default String lockClause(Lock.Strength strength, Lock.Waiting waiting) {
        return " for " + words(strength) + (waiting == Lock.Waiting.WAIT ? "" : " " + words(waiting));
    }

    private static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /**
     * An equivalent node that the site can more likely say, which takes the node's place before {@link #template}. It
     * may have the driver prepare a value, such as a pattern, in the site's own terms.
     */
    default Expression adapt(Expression node) {
        return node;
    }

    /** Any node but a column, literal, parameter or nested query. It may look at operands that are literals. */
    Optional<String> template(Expression node);

    /**
     * An aggregate. {@code {distinct}} and {@code {order}} stand for those clauses among its arguments, and
     * {@code {suffix}} for FILTER and OVER after the call; each is empty or brings its own blanks.
     */
    Optional<String> template(AggregateCall call);

    /** A window function with this frame, in the same form as an aggregate. */
    Optional<String> template(WindowCall call);

    /** A sort key that puts values of the type in the federation's order. */
    Optional<String> ordering(SqlType type);

    /** Whether GROUP BY, DISTINCT and IN treat just those values of the type as equal that PostgreSQL does. */
    boolean groups(SqlType type);

    /** A {@code ?} that has this type at the site and loses nothing of any value; for example a cast of it. */
    Optional<String> parameter(SqlType type);

    /** Whether every parameter of the type comes back from a select list just as it was sent. */
    default boolean echoes(SqlType type) {
        return true;
    }

    /** The most elements that an array parameter should have. */
    int arrayLimit();
}

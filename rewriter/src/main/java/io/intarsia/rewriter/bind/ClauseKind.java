package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.util.Set;

/** Where an expression stands, which decides the kinds of function that it may call. */
enum ClauseKind {
    SELECT("the select list", Allowed.AGGREGATES, Allowed.WINDOWS, Allowed.SETS),
    ORDER_BY("ORDER BY", Allowed.AGGREGATES, Allowed.WINDOWS, Allowed.SETS),
    DISTINCT_ON("DISTINCT ON", Allowed.AGGREGATES, Allowed.WINDOWS, Allowed.SETS),
    WINDOW("window definitions", Allowed.AGGREGATES, Allowed.SETS),
    HAVING("HAVING", Allowed.AGGREGATES),
    GROUP_BY("GROUP BY", Allowed.SETS),
    SINGLE_ROW("VALUES", Allowed.SETS),
    VALUES("VALUES"),
    FROM("FROM"),
    JOIN("JOIN conditions"),
    WHERE("WHERE"),
    FRAME("a window frame"),
    LIMIT("LIMIT"),
    OFFSET("OFFSET"),
    SET("UPDATE"),
    WHEN("MERGE WHEN conditions"),
    RETURNING("RETURNING"),
    MERGE_RETURNING("RETURNING"),
    DEFINITION("the definition of a table or fragment");

    /** The functions that only some clauses may call. */
    enum Allowed {
        AGGREGATES("aggregate functions", SqlState.GROUPING_ERROR),
        WINDOWS("window functions", SqlState.WINDOWING_ERROR),
        SETS("set-returning functions", SqlState.FEATURE_NOT_SUPPORTED);

        private final String label;
        private final SqlState refusal;

        Allowed(String label, SqlState refusal) {
            this.label = label;
            this.refusal = refusal;
        }

        SqlError refusedIn(String place) {
            return refusal.error(label + " are not allowed in " + place);
        }
    }

    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of gives an immutable set.
    private final Set<Allowed> allowed;

    ClauseKind(String label, Allowed... allowed) {
        this.label = label;
        this.allowed = Set.of(allowed);
    }

    String label() {
        return label;
    }

    void require(Allowed kind) {
        if (!allowed.contains(kind)) {
            throw kind.refusedIn(label);
        }
    }
}

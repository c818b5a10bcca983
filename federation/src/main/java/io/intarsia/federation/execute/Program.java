package io.intarsia.federation.execute;

import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.xa.Footprint;

/** A compiled plan. It is thread-safe and can be cached; in one execution it is open at most once at a time. */
@SuppressWarnings("DoNotCallSuggester")
public final class Program {
    private Program() {}

    /** Compiles what the planner made. */
    public static Program compile(Relation plan, Schema schema, RowLocking locking) {
        throw new UnsupportedOperationException();
    }

    public Relation plan() {
        throw new UnsupportedOperationException();
    }

    /** What the program will touch, given the execution's arguments. It asks no site, and fixes the choice of copies. */
    public Footprint footprint(Execution execution) {
        throw new UnsupportedOperationException();
    }

    /** The plan's rows. Once the first has been read, each site that is asked only once has its query. */
    public Rows open(Execution execution) {
        throw new UnsupportedOperationException();
    }
}

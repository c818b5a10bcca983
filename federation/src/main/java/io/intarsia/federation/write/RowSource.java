package io.intarsia.federation.write;

import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.execute.Program;
import io.intarsia.rewriter.algebra.Fragment;
import java.util.List;

/** Works out what one write changes, and locks the old rows. It is thread-safe. */
interface RowSource {
    Target target();

    /** The queries that every run with rows needs. */
    List<Program> queries();

    /** The fragments that it is likely to write, given the arguments. */
    List<Fragment> fragments(Execution execution);

    Outcome gather(Round round);
}

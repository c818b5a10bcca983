package io.intarsia.federation.write;

import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.rewriter.algebra.Fragment;
import java.util.List;

/** Works out what one write changes, and locks the old rows. It is thread-safe. */
interface ChangeSource {
    CompiledWriteTarget target();

    /** The queries that every run with rows needs. */
    List<CompiledQuery> queries();

    /** The fragments that it is likely to write, given the arguments. */
    List<Fragment> fragments(StatementExecution execution);

    PendingWrite gather(WriteAttempt round);
}

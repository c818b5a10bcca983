package io.intarsia.sql.function;

import java.time.Clock;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one execution of a statement gives its expressions, besides the row. */
public interface EvaluationEnvironment {
    /** The value of the parameter at this index, from 0. */
    @Nullable
    Object argument(int index);

    /** A clock in the session's time zone that stands still at the start of the transaction. */
    Clock clock();

    Instant statementStart();

    SessionState session();

    /**
     * The value that this execution keeps under a key, computed on first use. Keys are told apart by identity, and the
     * computation may itself call this method.
     */
    <T> T once(Object key, Supplier<T> computation);
}

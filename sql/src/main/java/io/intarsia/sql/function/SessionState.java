package io.intarsia.sql.function;

import io.intarsia.sql.syntax.SchemaTableName;
import java.util.Optional;

/** The parts of a session that functions read and change. Sequences are named as in the catalog, already folded. */
public interface SessionState {
    /** What an advisory lock function does. */
    enum LockAction {
        WAIT,
        TRY,
        RELEASE
    }

    /**
     * An advisory lock.
     *
     * @param pair whether the key was given as two integers, which is a key space of its own
     */
    record AdvisoryLock(long key, boolean pair, boolean shared, boolean untilTransactionEnds) {}

    String user();

    String database();

    /** A setting as SHOW gives it. {@code version()} is built from {@code server_version}. */
    Optional<String> setting(String name);

    /** Changes a setting, for the transaction if {@code local}, and returns its new value. */
    String changeSetting(String name, String value, boolean local);

    long nextValue(SchemaTableName sequence);

    long currentValue(SchemaTableName sequence);

    long lastValue();

    /** The furthest value that any session has taken or reserved, if one has. */
    Optional<Long> lastTaken(SchemaTableName sequence);

    void setValue(SchemaTableName sequence, long value, boolean called);

    /** Returns whether the lock was taken or released. */
    boolean advisoryLock(LockAction action, AdvisoryLock lock);

    void releaseAdvisoryLocks();
}

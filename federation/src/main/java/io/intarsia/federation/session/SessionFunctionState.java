package io.intarsia.federation.session;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.function.SessionState;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What functions such as {@code nextval}, {@code set_config} and {@code pg_advisory_lock} see of a session. */
final class SessionFunctionState implements SessionState {
    private static final int MOST_REMEMBERED = 10_000;

    private record Drawn(Sequence sequence, long value) {}

    private final Federation federation;
    private final SessionTransaction transaction;
    private final AdvisoryLocks locks;
    private final Map<String, Long> currentValues = new HashMap<>();
    private @Nullable Sequence lastSequence;
    private final List<Drawn> drawn = new ArrayList<>();
    private int reused;
    private volatile @Nullable StatementRun running;

    SessionFunctionState(Federation federation, SessionTransaction transaction, AdvisoryLocks locks) {
        this.federation = federation;
        this.transaction = transaction;
        this.locks = locks;
    }

    /** The statement that is running now, if any. Any thread may ask. */
    @Nullable
    StatementRun running() {
        return running;
    }

    void setRunning(@Nullable StatementRun run) {
        running = run;
    }

    /** A statement that is run again gets the values that it drew before, so that it leaves no gap in a sequence. */
    void beginAttempt(boolean repeated) {
        reused = 0;
        if (!repeated) {
            drawn.clear();
        }
    }

    void forgetSequences() {
        currentValues.clear();
        lastSequence = null;
    }

    @Override
    public String user() {
        return federation.user();
    }

    @Override
    public String database() {
        return federation.layout().name();
    }

    @Override
    public Optional<String> setting(String name) {
        return transaction.settings().get(name);
    }

    @Override
    public String changeSetting(String name, String value, boolean local) {
        Setting setting = KnownSettings.find(name).orElseThrow(() -> KnownSettings.unrecognized(name));
        transaction.change(setting, value, local);
        return transaction.settings().get(setting);
    }

    @Override
    public long nextValue(SchemaTableName name) {
        transaction.requireWritable("nextval()");
        StatementRun run = Objects.requireNonNull(running);
        Sequence sequence = sequence(name);
        long value = draw(sequence, run.schema());
        currentValues.put(sequence.id(), value);
        lastSequence = sequence;
        return value;
    }

    @Override
    public long currentValue(SchemaTableName name) {
        return defined(currentValues.get(sequence(name).id()), "currval of sequence \"" + name + "\"");
    }

    @Override
    public long lastValue() {
        Sequence last = lastSequence;
        SchemaSnapshot schema = Objects.requireNonNull(running).schema();
        boolean exists = last != null
                && (schema.sequence(last.name()).isPresent()
                        || schema.sequences().stream()
                                .anyMatch(renamed -> renamed.id().equals(last.id())));
        return defined(exists ? currentValues.get(Objects.requireNonNull(last).id()) : null, "lastval");
    }

    @Override
    public Optional<Long> lastTaken(SchemaTableName name) {
        return federation
                .sequences()
                .last(sequence(name), Objects.requireNonNull(running).schema());
    }

    @Override
    public void setValue(SchemaTableName name, long value, boolean called) {
        transaction.requireWritable("setval()");
        Sequence sequence = sequence(name);
        federation.sequences().set(sequence, Objects.requireNonNull(running).schema(), value, called);
        if (called) {
            currentValues.put(sequence.id(), value);
        }
    }

    @Override
    public boolean advisoryLock(LockAction action, AdvisoryLock lock) {
        if (lock.untilTransactionEnds()) {
            transaction.refuseIfManaged("an advisory lock that ends with the transaction");
        }
        return action == LockAction.RELEASE
                ? locks.release(lock)
                : locks.take(
                        lock,
                        action == LockAction.WAIT,
                        transaction.settings().now().forSites(),
                        Objects.requireNonNull(running).execution()::checkCancelled);
    }

    @Override
    public void releaseAdvisoryLocks() {
        locks.releaseAll();
    }

    private long draw(Sequence sequence, SchemaSnapshot schema) {
        if (reused < drawn.size() && drawn.get(reused).sequence().equals(sequence)) {
            return drawn.get(reused++).value();
        }
        long value = federation.sequences().next(sequence, schema);
        if (reused == drawn.size() && reused < MOST_REMEMBERED) {
            drawn.add(new Drawn(sequence, value));
            reused++;
        }
        return value;
    }

    private Sequence sequence(SchemaTableName name) {
        SchemaSnapshot schema = Objects.requireNonNull(running).schema();
        return schema.sequence(name)
                .or(() -> transaction.refresh(schema) ? transaction.schema().sequence(name) : Optional.empty())
                .orElseThrow(() -> schema.table(name).isPresent()
                        ? SqlState.WRONG_OBJECT_TYPE.error("\"" + name + "\" is not a sequence")
                        : SqlState.UNDEFINED_TABLE.error("relation \"" + name + "\" does not exist"));
    }

    private static long defined(@Nullable Long value, String what) {
        if (value == null) {
            throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(what + " is not yet defined in this session");
        }
        return value;
    }
}

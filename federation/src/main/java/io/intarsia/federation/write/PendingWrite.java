package io.intarsia.federation.write;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.write.change.KeyDigestSet;
import io.intarsia.federation.write.change.RowChangeBuffer;
import io.intarsia.federation.write.table.ReadBackWriter;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What one write of a statement is going to do, gathered row by row during a {@link WriteAttempt}. */
final class PendingWrite {
    private static final @Nullable Object[] NO_SOURCE = {};

    private final CompiledWriteTarget target;
    private final WriteAttempt round;
    private final RowChangeBuffer changes;
    private final RowBuffer written;
    private final List<KeyDigestSet> changedEarlier;
    private final LazyValue<KeyDigestSet> changed;
    private final boolean remembers;
    private @Nullable SqlError failure;
    private long stored;
    private long deleted;
    private BooleanSupplier race = () -> false;

    /** With {@code remembers}, {@link #hasChanged} also knows the rows of this write. */
    PendingWrite(CompiledWriteTarget target, WriteAttempt round, boolean remembers) {
        this.target = target;
        this.round = round;
        this.changes = new RowChangeBuffer(target.table(), target.assigned(), target.named(), round.execution());
        this.written = round.newBuffer();
        this.changed = new LazyValue<>(round::newKeySet);
        this.remembers = remembers;
        this.changedEarlier = List.copyOf(round.changedRows(target.table()));
        target.readBack()
                .ifPresent(wanted ->
                        changes.readBack(new ReadBackWriter.Demand(wanted.returned(), wanted.omitted(), this::stored)));
        if (target.sharesTable()) {
            round.changedRows(target.table()).add(changed.get());
        }
    }

    CompiledWriteTarget target() {
        return target;
    }

    RowChangeBuffer changes() {
        return changes;
    }

    void insert(@Nullable Object[] row) {
        insert(row, NO_SOURCE);
    }

    void insert(@Nullable Object[] row, @Nullable Object[] source) {
        changes.insert(row);
        returns(row, source, Write.Effect.INSERT);
    }

    void update(StoredRow before, @Nullable Object[] row) {
        update(before, row, NO_SOURCE);
    }

    void update(StoredRow before, @Nullable Object[] row, @Nullable Object[] source) {
        changes.update(before, row);
        remember(before);
        returns(row, source, Write.Effect.UPDATE);
    }

    void delete(StoredRow before, @Nullable Object[] source) {
        changes.delete(before);
        deleted++;
        remember(before);
        returns(before.values(), source, Write.Effect.DELETE);
    }

    private void remember(StoredRow row) {
        if (remembers || target.sharesTable()) {
            changed.get().add(target.table().nameOf(row));
        }
    }

    /** Whether the statement already changes the row. */
    boolean hasChanged(StoredRow row) {
        if (!remembers && changedEarlier.isEmpty()) {
            return false;
        }
        String name = target.table().nameOf(row);
        return (remembers && changed.get().contains(name))
                || changedEarlier.stream().anyMatch(rows -> rows.contains(name));
    }

    /** The number of rows changed. Where they are read back, that is known only once they are written. */
    long count() {
        return target.readBack().isPresent() ? stored + deleted : changes.size();
    }

    /** Whether the rows of RETURNING are known only once they are written. */
    boolean returnsLate() {
        return target.readBack().filter(ReadBackRequirement::feedsReturning).isPresent();
    }

    private void stored(@Nullable Object[] row, RelationOperation operation) {
        stored++;
        if (returnsLate()) {
            addReturned(row, new Object[target.sourceColumns().size()], Write.Effect.valueOf(operation.name()));
        }
    }

    private void returns(@Nullable Object[] row, @Nullable Object[] source, Write.Effect effect) {
        if (!returnsLate()) {
            addReturned(row, source, effect);
        }
    }

    private void addReturned(@Nullable Object[] row, @Nullable Object[] source, Write.Effect effect) {
        if (target.returning().isPresent()) {
            @Nullable Object[] both = Arrays.copyOf(row, row.length + source.length + 1);
            System.arraycopy(source, 0, both, row.length, source.length);
            both[both.length - 1] = effect.name();
            written.add(both);
        }
    }

    /** The rows of RETURNING. Unless they come late, they are computed before anything is written, so subqueries see the old rows. */
    RowBuffer returned() {
        return target.returning().map(stage -> stage.run(written, round)).orElse(written);
    }

    /**
     * Gathers rows until one breaks a constraint. PostgreSQL would have written the rows before that one, and would
     * report a duplicate key among them first; so the error is kept until they are written here too.
     */
    void gather(Runnable rows) {
        try {
            rows.run();
        } catch (SqlError error) {
            if (!error.is(SqlState.NOT_NULL_VIOLATION) && !error.is(SqlState.CHECK_VIOLATION)) {
                throw error;
            }
            if (changes.size() == 0) {
                throw error;
            }
            failure = error;
        }
    }

    boolean hasFailed() {
        return failure != null;
    }

    void throwFailure() {
        if (failure != null) {
            throw failure;
        }
    }

    /** Gives the test whether a duplicate key is one that ON CONFLICT would have handled, had it come earlier. */
    void onDuplicate(BooleanSupplier test) {
        race = test;
    }

    boolean lostRace() {
        return race.getAsBoolean();
    }
}

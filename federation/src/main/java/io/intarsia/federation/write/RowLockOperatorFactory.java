package io.intarsia.federation.write;

import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.execute.LockOperatorFactory;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.write.table.RowChunks;
import io.intarsia.federation.write.table.RowLockRequest;
import io.intarsia.federation.write.table.WritableTables;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The operator for FOR UPDATE and its kin, where one site's own locking clause is not enough. */
public final class RowLockOperatorFactory implements LockOperatorFactory {
    private final SchemaSnapshot schema;

    public RowLockOperatorFactory(SchemaSnapshot schema) {
        this.schema = schema;
    }

    @Override
    public Locker compile(Relation.Lock lock, ExpressionCompiler compiler) {
        List<Column> columns = lock.input().columns();
        WritableTables tables = WritableTables.of(schema);
        List<LockedScan> targets = lock.targets().stream()
                .map(scan -> new LockedScan(scan, columns, tables))
                .toList();
        return new Operator(
                targets,
                new RowLockRequest(lock.strength(), lock.waiting()),
                compiler.compile(lock.recheck()),
                lock.waiting() == Relation.Lock.Waiting.SKIP_LOCKED || Relation.Lock.isLazyIn(lock.input()));
    }

    private record Operator(List<LockedScan> targets, RowLockRequest locking, Evaluator recheck, boolean readsLazily)
            implements Locker {
        @Override
        public List<StatementFootprint.Copy> copies(StatementExecution execution) {
            return targets.stream().flatMap(LockedScan::copies).toList();
        }

        /** It locks no more rows than are still wanted, since others may be waiting for the rest. */
        @Override
        public Rows lock(Rows input, StatementExecution execution, long wanted) {
            // All rows are read before the first lock ends the statement's consistent view. A queue needs only a few.
            // Nor may a lock below this one be drained.
            Rows found = readsLazily
                    ? input
                    : Rows.deferred(
                            () -> RowBuffer.of(input, execution.workspace()).readAndClose());
            Rows locked = new Rows() {
                private final Deque<@Nullable Object[]> ready = new ArrayDeque<>();
                private long remaining = wanted;

                @Override
                public @Nullable Object @Nullable [] next() {
                    while (ready.isEmpty()) {
                        List<@Nullable Object[]> batch =
                                RowChunks.take(found, (int) Math.max(1, Math.min(RowChunks.ROWS, remaining)));
                        if (batch.isEmpty()) {
                            return null;
                        }
                        ready.addAll(lock(batch, execution));
                    }
                    remaining--;
                    return ready.poll();
                }
            };
            return locked.onClose(found::close).onClose(input::close);
        }

        private List<@Nullable Object[]> lock(List<@Nullable Object[]> batch, StatementExecution execution) {
            Set<@Nullable Object[]> unchanged = Collections.newSetFromMap(new IdentityHashMap<>());
            unchanged.addAll(batch);
            List<@Nullable Object[]> rows = batch;
            for (LockedScan target : targets) {
                rows = target.lock(rows, locking, execution);
            }
            return rows.stream()
                    .filter(row -> unchanged.contains(row) || recheck.holds(row, execution))
                    .toList();
        }
    }
}

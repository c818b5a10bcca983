package io.intarsia.federation.execute;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.RowProjection;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Rows that several scans read. Each row is computed when the first reader comes to it, and kept for the others. */
final class SharedRowBuffer {
    private final List<Column> columns;
    private final RowBuffer buffer;
    private final Supplier<Rows> definition;
    private @Nullable Rows source;

    /** Rows that are all there. */
    SharedRowBuffer(List<Column> columns, RowBuffer buffer) {
        this(columns, buffer, () -> Rows.NONE);
    }

    private SharedRowBuffer(List<Column> columns, RowBuffer buffer, Supplier<Rows> definition) {
        this.columns = columns;
        this.buffer = buffer;
        this.definition = definition;
    }

    static Operator with(Relation.With with, OperatorContext place) {
        ExecutionSlot<SharedRowBuffer> slot = new ExecutionSlot<>();
        List<Column> columns = with.definition().columns();
        Operator definition = place.askedLate().compile(with.definition());
        Operator body = place.sharing(with.name(), slot).compile(with.body());
        return (execution, wanted) -> {
            SharedRowBuffer rows = new SharedRowBuffer(
                    columns, new RowBuffer(execution.workspace()), () -> definition.open(execution));
            slot.set(execution, rows);
            return body.open(execution, wanted).onClose(rows::close);
        };
    }

    static Operator scan(LeafRelation.SharedScan scan, OperatorContext place) {
        Object key = place.keyOf(scan.name());
        List<Column> read = List.copyOf(scan.outputs().values());
        return (execution, wanted) -> {
            SharedRowBuffer rows = (SharedRowBuffer)
                    requireNonNull(execution.kept(key), () -> "no rows were supplied for " + scan.name());
            return new RowProjection(rows.columns, read).apply(rows.read());
        };
    }

    private Rows read() {
        if (source == null) {
            source = definition.get();
        }
        Rows rest = source;
        Rows kept = buffer.read();
        return () -> {
            var row = kept.next();
            if (row != null) {
                return row;
            }
            var computed = rest.next();
            if (computed != null) {
                buffer.add(computed);
            }
            return kept.next();
        };
    }

    private void close() {
        if (source != null) {
            source.close();
        }
        buffer.close();
    }
}

package io.intarsia.federation.execute.window;

import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.EvaluationEnvironment;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An aggregate over a moving frame. It adds the entries that enter, and starts again only if it cannot take out those that leave. */
final class FramedAggregate implements WindowValue {
    private final CurrentWindowFrame frame;
    private final Supplier<Accumulator> accumulators;
    private final int filterPosition;
    private final @Nullable Object[] arguments;
    private final EvaluationEnvironment environment;
    private final StatementMemory workspace;
    private final RowBuffer.Cursor entering;
    private final RowBuffer.Cursor leaving;
    private Accumulator accumulator;
    private CurrentWindowFrame.@Nullable Span held;
    private @Nullable Object result;

    /** In an entry, the call's arguments follow the value of its filter. */
    FramedAggregate(
            CurrentWindowFrame frame,
            Supplier<Accumulator> accumulators,
            int filterPosition,
            int argumentCount,
            EvaluationEnvironment environment,
            StatementMemory workspace) {
        this.frame = frame;
        this.accumulators = accumulators;
        this.filterPosition = filterPosition;
        this.arguments = new Object[argumentCount];
        this.environment = environment;
        this.workspace = workspace;
        this.entering = frame.partition().cursor();
        this.leaving = frame.partition().cursor();
        this.accumulator = accumulators.get();
    }

    @Override
    public @Nullable Object current() {
        if (frame.exclusion() != WindowCall.Exclusion.NO_OTHERS) {
            accumulator = accumulators.get();
            frame.spans().forEach(span -> add(span.from(), span.to()));
            return accumulator.result(environment);
        }
        CurrentWindowFrame.Span wanted = frame.whole();
        if (!wanted.equals(held)) {
            if (held != null && wanted.from() < held.to() && remove(held.from(), wanted.from())) {
                add(held.to(), wanted.to());
            } else {
                accumulator = accumulators.get();
                add(wanted.from(), wanted.to());
            }
            held = wanted;
            result = accumulator.result(environment);
        }
        return result;
    }

    private void add(long from, long to) {
        workspace.checkpoint();
        for (long position = from; position < to; position++) {
            if (load(entering.get(position))) {
                accumulator.add(arguments);
            }
        }
    }

    private boolean remove(long from, long to) {
        for (long position = from; position < to; position++) {
            if (load(leaving.get(position)) && !accumulator.remove(arguments)) {
                return false;
            }
        }
        return true;
    }

    /** Takes the entry's arguments, and returns whether it passes the filter. */
    private boolean load(@Nullable Object[] entry) {
        System.arraycopy(entry, filterPosition + 1, arguments, 0, arguments.length);
        return entry[filterPosition] instanceof Boolean passes && passes;
    }
}

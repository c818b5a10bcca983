package io.intarsia.federation.execute.window;

import io.intarsia.error.SqlError;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Collation;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A compiled window function or aggregate, with its frame. It is thread-safe. */
final class CompiledWindowCall {
    private final AggregateFunction function;
    private final @Nullable Supplier<Accumulator> accumulators;
    private final int filterPosition;
    private final Evaluator filter;
    private final RowEvaluator arguments;
    private final int argumentCount;
    private final CompiledFrameBound start;
    private final CompiledFrameBound end;
    private final WindowCall.Exclusion exclusion;

    /** From {@code filterPosition} on, an entry holds the value of the call's filter and then its arguments. */
    CompiledWindowCall(
            Relation.Window window,
            WindowCall windowCall,
            int filterPosition,
            ExpressionCompiler compiler,
            Collation collation) {
        AggregateCall call = windowCall.call();
        if (call.distinct() || !call.order().isEmpty()) {
            throw SqlError.unsupported("DISTINCT or ORDER BY among the arguments of a window function");
        }
        this.function = call.function();
        this.accumulators = function.form() == AggregateFunction.Form.WINDOW ? null : function.accumulators(collation);
        this.filterPosition = filterPosition;
        this.filter = compiler.compile(call.filter());
        this.arguments = new RowEvaluator(call.arguments(), compiler);
        this.argumentCount = call.arguments().size();
        this.start = new CompiledFrameBound(window, windowCall, true, compiler, collation);
        this.end = new CompiledFrameBound(window, windowCall, false, compiler, collation);
        this.exclusion = windowCall.exclusion();
    }

    /** The position in an entry after this call's values. */
    int endPosition() {
        return filterPosition + 1 + argumentCount;
    }

    void fill(@Nullable Object[] entry, EvaluationEnvironment environment) {
        boolean passes = filter.holds(entry, environment);
        entry[filterPosition] = passes;
        if (passes) {
            System.arraycopy(arguments.evaluate(entry, environment), 0, entry, filterPosition + 1, argumentCount);
        }
    }

    /** Evaluates the frame's offsets, and gives the call's results for each partition. */
    Function<WindowPartition, WindowValue> start(EvaluationEnvironment environment, StatementMemory workspace) {
        var starts = start.start(environment);
        var ends = end.start(environment);
        return partition -> {
            CurrentWindowFrame frame =
                    new CurrentWindowFrame(partition, starts.apply(partition), ends.apply(partition), exclusion);
            return accumulators == null
                    ? new WindowFunctionEvaluator(frame, filterPosition + 1, argumentCount).named(function.name())
                    : new FramedAggregate(frame, accumulators, filterPosition, argumentCount, environment, workspace);
        };
    }
}

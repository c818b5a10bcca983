package io.intarsia.federation.write;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A way to run a statement that writes. The methods are those of {@link CompiledWrite}. */
interface WriteStrategy {
    StatementFootprint footprint(StatementExecution execution);

    default StatementFootprint expectedFootprint(StatementExecution execution) {
        return footprint(execution);
    }

    CompiledWrite.Result run(StatementExecution execution);

    default Optional<StatementFootprint> batchFootprint(
            StatementExecution execution, List<@Nullable Object[]> argumentSets) {
        return Optional.empty();
    }

    default CompiledWrite.Result runBatch(StatementExecution execution, List<@Nullable Object[]> argumentSets) {
        throw new IllegalStateException("this batch has no footprint, so its statements must run one by one");
    }

    List<CompiledWrite.Step> steps(StatementExecution execution);
}

package io.intarsia.federation.write;

import io.intarsia.federation.execute.Execution;
import io.intarsia.xa.isolation.Footprint;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A way to run a statement that writes. The methods are those of {@link WriteProgram}. */
interface Strategy {
    Footprint footprint(Execution execution);

    default Footprint expectedFootprint(Execution execution) {
        return footprint(execution);
    }

    WriteProgram.Result run(Execution execution);

    default Optional<Footprint> batchFootprint(Execution execution, List<@Nullable Object[]> argumentSets) {
        return Optional.empty();
    }

    default WriteProgram.Result runBatch(Execution execution, List<@Nullable Object[]> argumentSets) {
        throw new IllegalStateException("this batch has no footprint, so its statements must run one by one");
    }

    List<WriteProgram.Step> steps(Execution execution);
}

package io.intarsia.federation.write;

import io.intarsia.error.SqlError;
import io.intarsia.federation.execute.Conditions;
import io.intarsia.federation.execute.Execution;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Source;
import io.intarsia.rewriter.localize.Pruning;
import io.intarsia.sql.type.Collation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fragments that may hold rows for which a condition is true, given a statement's arguments. It is thread-safe. */
final class Reach {
    private static final @Nullable Object[] NO_ROW = {};

    private final List<Fragment> candidates;
    private final Conditions guards;

    Reach(Source.Scan scan, Expression condition, Compilation compilation) {
        Collation collation = compilation.schema().collation();
        List<Pruning.Candidate> found = new Pruning(collation).candidates(scan, condition);
        this.candidates = found.stream().map(Pruning.Candidate::fragment).toList();
        this.guards = new Conditions(
                found.stream().map(Pruning.Candidate::guard).toList(),
                guard -> compilation.evaluator(guard, List.of()),
                collation);
    }

    /** Those that some arguments reach. */
    List<Fragment> candidates() {
        return candidates;
    }

    List<Fragment> fragments(Execution execution) {
        try {
            return guards.choose(candidates, NO_ROW, execution);
        } catch (SqlError failure) {
            // Whether the statement itself meets this error is for the statement to show.
            return candidates;
        }
    }
}

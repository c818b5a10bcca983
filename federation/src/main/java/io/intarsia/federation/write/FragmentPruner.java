package io.intarsia.federation.write;

import io.intarsia.error.SqlError;
import io.intarsia.federation.execute.ConditionMatcher;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.localize.FragmentPruning;
import io.intarsia.sql.type.Collation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fragments that may hold rows for which a condition is true, given a statement's arguments. It is thread-safe. */
final class FragmentPruner {
    private static final @Nullable Object[] NO_ROW = {};

    private final List<Fragment> candidates;
    private final ConditionMatcher guards;

    FragmentPruner(LeafRelation.Scan scan, Expression condition, WriteCompileContext compilation) {
        Collation collation = compilation.schema().collation();
        List<FragmentPruning.Candidate> found = new FragmentPruning(collation).candidates(scan, condition);
        this.candidates =
                found.stream().map(FragmentPruning.Candidate::fragment).toList();
        this.guards = new ConditionMatcher(
                found.stream().map(FragmentPruning.Candidate::guard).toList(),
                guard -> compilation.evaluator(guard, List.of()),
                collation);
    }

    /** Those that some arguments reach. */
    List<Fragment> candidates() {
        return candidates;
    }

    List<Fragment> fragments(StatementExecution execution) {
        try {
            return guards.choose(candidates, NO_ROW, execution);
        } catch (SqlError failure) {
            // Whether the statement itself meets this error is for the statement to show.
            return candidates;
        }
    }
}

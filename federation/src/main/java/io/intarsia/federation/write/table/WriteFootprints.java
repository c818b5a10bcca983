package io.intarsia.federation.write.table;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.transaction.Transaction;
import java.util.Collection;
import java.util.List;

/** Builds and combines footprints. */
public final class WriteFootprints {
    private WriteFootprints() {}

    public static List<StatementFootprint.Copy> allCopies(Collection<Fragment> fragments) {
        return fragments.stream()
                .flatMap(fragment -> fragment.copies().stream())
                .map(copy -> new StatementFootprint.Copy(copy.site(), copy.table()))
                .toList();
    }

    /** All that any of them touches, in any number of requests. */
    public static StatementFootprint union(List<StatementFootprint> parts) {
        return new StatementFootprint(
                parts.stream().flatMap(part -> part.reads().stream()).distinct().toList(),
                parts.stream()
                        .flatMap(part -> part.writes().stream())
                        .distinct()
                        .toList(),
                StatementFootprint.Requests.MANY);
    }

    /** Tells a serializable transaction of fragments that its statement turns out to search or change. */
    static void touch(StatementExecution execution, Collection<Fragment> fragments, boolean writes) {
        Transaction transaction = execution.transaction();
        if (transaction.options().isolation() == Isolation.SERIALIZABLE) {
            List<StatementFootprint.Copy> copies = allCopies(fragments);
            transaction.touch(new StatementFootprint(
                    writes ? List.of() : copies, writes ? copies : List.of(), StatementFootprint.Requests.MANY));
        }
    }

    /** Whether all statements of the execution's transaction read one snapshot. */
    public static boolean hasSnapshot(StatementExecution execution) {
        return execution.transaction().options().isolation() != Isolation.READ_COMMITTED;
    }
}

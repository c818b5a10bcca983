package io.intarsia.federation.write.table;

import io.intarsia.federation.execute.Execution;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.xa.isolation.Footprint;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.transaction.Transaction;
import java.util.Collection;
import java.util.List;

/** Builds and combines footprints. */
public final class Footprints {
    private Footprints() {}

    public static List<Footprint.Copy> allCopies(Collection<Fragment> fragments) {
        return fragments.stream()
                .flatMap(fragment -> fragment.copies().stream())
                .map(copy -> new Footprint.Copy(copy.site(), copy.table()))
                .toList();
    }

    /** All that any of them touches, in any number of requests. */
    public static Footprint union(List<Footprint> parts) {
        return new Footprint(
                parts.stream().flatMap(part -> part.reads().stream()).distinct().toList(),
                parts.stream()
                        .flatMap(part -> part.writes().stream())
                        .distinct()
                        .toList(),
                Footprint.Requests.MANY);
    }

    /** Tells a serializable transaction of fragments that its statement turns out to search or change. */
    static void touch(Execution execution, Collection<Fragment> fragments, boolean writes) {
        Transaction transaction = execution.transaction();
        if (transaction.options().isolation() == Isolation.SERIALIZABLE) {
            List<Footprint.Copy> copies = allCopies(fragments);
            transaction.touch(
                    new Footprint(writes ? List.of() : copies, writes ? copies : List.of(), Footprint.Requests.MANY));
        }
    }

    /** Whether all statements of the execution's transaction read one snapshot. */
    public static boolean hasSnapshot(Execution execution) {
        return execution.transaction().options().isolation() != Isolation.READ_COMMITTED;
    }
}

package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.Table.Slice;
import io.intarsia.rewriter.schema.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns a scan of a table into scans of the fragments that a condition leaves. One serves one statement. */
public final class Localizer {
    private final FragmentPruning pruning;
    private final CoPartitioning divisions;

    /**
     * A scan of one fragment.
     *
     * @param sites those whose copy it may read
     * @param guard as in {@link FragmentPruning.Candidate}
     */
    public record FragmentScan(Scan scan, List<String> sites, Expression guard, KnownRowProperties facts) {}

    public Localizer(Schema schema) {
        this.pruning = new FragmentPruning(schema.collation());
        this.divisions = new CoPartitioning(schema);
    }

    /** The scan must have been through {@link VerticalReconstruction}. */
    public List<FragmentScan> localize(Scan scan, Expression condition) {
        Slice slice = VerticalReconstruction.sliceOf(scan).orElseThrow();
        Map<Column, Column> columns = FragmentPruning.columnsOf(scan);
        List<FragmentScan> result = new ArrayList<>();
        for (FragmentPruning.Candidate candidate :
                pruning.candidates(scan.fragment().map(List::of).orElse(slice.fragments()), columns, condition)) {
            Fragment fragment = candidate.fragment();
            result.add(new FragmentScan(
                    new Scan(scan.table(), Optional.of(fragment), scan.site(), scan.outputs()),
                    scan.site().map(List::of).orElseGet(fragment::sites),
                    candidate.guard(),
                    new KnownRowProperties(
                            candidate.domain(), divisions.partsOf(scan.table(), slice, fragment, columns))));
        }
        return result;
    }
}

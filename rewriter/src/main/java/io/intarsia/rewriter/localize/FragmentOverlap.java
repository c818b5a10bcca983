package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.sql.type.Collation;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A row that two fragments would both hold.
 *
 * @param row values for the columns that the two predicates read
 */
public record FragmentOverlap(Fragment first, Fragment second, Map<Column, Literal> row) {
    /** Searches the fragments of one slice. */
    public static Optional<FragmentOverlap> find(List<Fragment> fragments, Collation collation) {
        List<Fragment> selected = fragments.stream()
                .filter(fragment -> fragment.owner().isEmpty())
                .toList();
        List<ValueDomain> domains = selected.stream()
                .map(Fragment::predicate)
                .map(new DomainAnalysis(collation)::whereTrue)
                .toList();
        WitnessRowSearch witnesses = new WitnessRowSearch(collation);
        for (int second = 1; second < selected.size(); second++) {
            for (int first = 0; first < second; first++) {
                if (!domains.get(first).intersect(domains.get(second)).impossible()) {
                    Optional<Map<Column, Literal>> row = witnesses.find(Expressions.and(
                            selected.get(first).predicate(),
                            selected.get(second).predicate()));
                    if (row.isPresent()) {
                        return Optional.of(new FragmentOverlap(selected.get(first), selected.get(second), row.get()));
                    }
                }
            }
        }
        return Optional.empty();
    }
}

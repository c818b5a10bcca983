package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the fragments that may hold the rows for which a condition is true. */
public final class FragmentPruning {
    private final Collation collation;
    private final DomainAnalysis domains;

    /**
     * A fragment that the condition does not contradict.
     *
     * @param guard a condition on the arguments; unless it is true, the fragment has no such row either
     * @param domain what holds for its matching rows, over the scan's columns
     */
    public record Candidate(Fragment fragment, Expression guard, ValueDomain domain) {}

    public FragmentPruning(Collation collation) {
        this.collation = collation;
        this.domains = new DomainAnalysis(collation);
    }

    /** Among the fragment that the scan names, or else among all of its table's, vertical ones included. */
    public List<Candidate> candidates(Scan scan, Expression condition) {
        return candidates(scan.fragment().map(List::of).orElse(scan.table().fragments()), columnsOf(scan), condition);
    }

    List<Candidate> candidates(List<Fragment> fragments, Map<Column, Column> columns, Expression condition) {
        ValueDomain wanted = domains.whereTrue(condition);
        List<Candidate> candidates = new ArrayList<>();
        for (Fragment fragment : fragments) {
            Expression predicate = Expressions.substitute(fragment.predicate(), columns);
            ValueDomain held = domains.whereTrue(predicate);
            ValueDomain both = held.intersect(wanted);
            Expression guard =
                    both.impossible() ? Literal.FALSE : new ParameterGuards(predicate, held, collation).of(condition);
            if (!guard.equals(Literal.FALSE)) {
                candidates.add(new Candidate(fragment, guard, both));
            }
        }
        return candidates;
    }

    /** The scan's column for each of the table's; for one that it does not read, a column that nothing else knows. */
    static Map<Column, Column> columnsOf(Scan scan) {
        Map<Column, Column> columns = new HashMap<>();
        scan.outputs().forEach((column, source) -> columns.put(source.value(), column));
        scan.table().columns().forEach(source -> columns.computeIfAbsent(source.value(), Column::twin));
        return columns;
    }
}

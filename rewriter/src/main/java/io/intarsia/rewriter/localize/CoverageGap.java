package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition.IsNull;
import io.intarsia.rewriter.algebra.Condition.Not;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A row that a table's constraints allow and none of a slice's fragments would hold.
 *
 * @param row values for the columns that the predicates read
 */
public record CoverageGap(Map<Column, Literal> row) {
    public static Optional<CoverageGap> find(Table table, Table.Slice slice, Collation collation) {
        Expression placed = Expressions.or(
                slice.fragments().stream().map(Fragment::predicate).toList());
        Set<Column> read = Expressions.columns(placed);
        List<Expression> conditions = new ArrayList<>(List.of(new Not(Expressions.isTrue(placed))));
        table.columns().stream()
                .filter(column -> !column.nullable() && read.contains(column.value()))
                .forEach(column -> conditions.add(new Not(new IsNull(column.value()))));
        table.checks().stream()
                .map(Table.Check::condition)
                .filter(check -> !Collections.disjoint(Expressions.columns(check), read))
                .forEach(check -> conditions.add(new Not(Expressions.isTrue(new Not(check)))));
        Expression homeless = Expressions.and(conditions);
        return new DomainAnalysis(collation).whereTrue(homeless).impossible()
                ? Optional.empty()
                : new WitnessRowSearch(collation).find(homeless).map(CoverageGap::new);
    }
}

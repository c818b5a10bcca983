package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Unary;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.evaluate.ConstantEvaluator;
import io.intarsia.rewriter.localize.DomainAnalysis;
import io.intarsia.sql.type.SqlType;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Proves that a query gives few rows, which lets a site answer it without a cursor. */
final class RowLimits {
    private static final Expression ONE = new Literal(1L, SqlType.BIGINT);

    private RowLimits() {}

    /** A bigint that the number of rows cannot exceed, or {@link Limit#NONE}. */
    static Expression of(Relation relation) {
        if (hasOneRowAtMost(relation, Set.of())) {
            return ONE;
        }
        if (relation instanceof Limit limit
                && limit.ties().isEmpty()
                && ConstantEvaluator.isConstant(limit.count())
                && !limit.count().equals(Limit.NONE)) {
            return limit.count();
        }
        return relation instanceof Unary unary && !(unary instanceof Aggregate) ? of(unary.input()) : Limit.NONE;
    }

    /** Among the rows in which each of these columns has one given value. */
    static boolean hasOneRowAtMost(Relation relation, Set<Column> fixed) {
        if (relation instanceof Scan scan) {
            Set<TableColumn> sources = fixed.stream()
                    .map(scan.outputs()::get)
                    .filter(Objects::nonNull)
                    .collect(Collectors.toSet());
            return (scan.fragment().isPresent() || scan.table().globallyUnique())
                    && scan.table().keys().stream().anyMatch(key -> sources.containsAll(key.columns()));
        }
        if (relation instanceof Aggregate aggregate) {
            return fixed.containsAll(aggregate.keys()) || hasOneRowAtMost(aggregate.input(), Set.of());
        }
        if (relation instanceof Join join && join.kind() != Join.Kind.FULL) {
            return hasOneRowAtMost(join.left(), fixed)
                    && (!join.kind().keepsRightColumns()
                            || hasOneRowAtMost(join.right(), fixedBy(join.condition(), join.right(), fixed)));
        }
        if (relation instanceof Limit limit) {
            return limit.ties().isEmpty()
                    && limit.count() instanceof Literal count
                    && Objects.equals(count.value(), 1L);
        }
        return relation instanceof Unary unary
                && hasOneRowAtMost(
                        unary.input(),
                        unary instanceof Filter filter ? fixedBy(filter.condition(), filter.input(), fixed) : fixed);
    }

    private static Set<Column> fixedBy(Expression condition, Relation input, Set<Column> already) {
        Set<Column> fixed = new HashSet<>(already);
        for (Expression conjunct : Expressions.conjuncts(condition)) {
            if (conjunct instanceof Comparison written
                    && written.relationship() == ComparisonOperator.EQUAL
                    && !Expressions.isVolatile(conjunct)) {
                for (Comparison equality : List.of(written, written.mirrored())) {
                    if (DomainAnalysis.uncast(equality.left()) instanceof Column column
                            && Collections.disjoint(Expressions.columns(equality.right()), input.columns())) {
                        fixed.add(column);
                    }
                }
            }
        }
        return fixed;
    }
}

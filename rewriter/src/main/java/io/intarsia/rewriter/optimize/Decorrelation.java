package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition.AnyRow;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.Not;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Subquery;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.simplify.PredicateLogic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A correlated query, taken apart into rows that do not depend on the enclosing row and the conjuncts that do. */
record Decorrelation(Relation rows, List<Expression> conjuncts) {
    /** A semi or anti join with these rows. */
    record ExistenceJoin(Join.Kind kind, Relation rows, Expression condition) {}

    /** A conjunct of a filter that is an EXISTS, a NOT EXISTS or an IN, as a join. */
    static Optional<ExistenceJoin> asJoin(Expression conjunct) {
        Expression positive = conjunct instanceof Not not ? not.operand() : conjunct;
        if (Expressions.isVolatile(conjunct)) {
            return Optional.empty();
        }
        if (positive instanceof Subquery subquery && subquery.use() == Subquery.Use.EXISTS) {
            return of(subquery.query())
                    .filter(parts -> !parts.conjuncts.isEmpty())
                    .map(parts -> new ExistenceJoin(
                            conjunct instanceof Not ? Join.Kind.ANTI : Join.Kind.SEMI,
                            parts.rows,
                            Expressions.and(parts.conjuncts)));
        }
        if (!(conjunct instanceof AnyRow any)) {
            return Optional.empty();
        }
        List<Column> columns = any.query().columns();
        List<Expression> tests = IntStream.range(0, columns.size())
                .<Expression>mapToObj(index ->
                        new Comparison(any.relationship(), any.operands().get(index), columns.get(index)))
                .toList();
        return of(any.query())
                .map(parts -> new ExistenceJoin(
                        Join.Kind.SEMI,
                        parts.rows,
                        Expressions.and(Expressions.and(tests), Expressions.and(parts.conjuncts))));
    }

    /** Empty unless outer columns occur only in conditions that can be applied last. The rows may gain columns. */
    static Optional<Decorrelation> of(Relation query) {
        Set<Column> outer = Relations.outerColumns(query);
        if (outer.isEmpty()) {
            return Optional.of(new Decorrelation(query, List.of()));
        }
        if (Relations.isVolatile(query)) {
            return Optional.empty();
        }
        if (query instanceof Filter filter) {
            return of(filter.input()).map(below -> below.filtered(filter.condition(), outer, Relations::filter));
        }
        // A projection would be computed for rows that the conjuncts leave out.
        if (query instanceof Project project
                && project.outputs().values().stream()
                        .allMatch(value -> !reads(value, outer) && !PredicateLogic.canFail(value))) {
            return of(project.input()).map(below -> below.projected(project.outputs(), outer));
        }
        if (query instanceof Join join && !join.isLateral()) {
            return of(join.left()).flatMap(left -> of(join.right()).flatMap(right -> joined(join, left, right, outer)));
        }
        return Optional.empty();
    }

    private static Optional<Decorrelation> joined(
            Join join, Decorrelation left, Decorrelation right, Set<Column> outer) {
        if (join.kind() != Join.Kind.INNER
                && (join.kind() == Join.Kind.FULL || !right.conjuncts.isEmpty() || reads(join.condition(), outer))) {
            return Optional.empty();
        }
        Decorrelation both = new Decorrelation(
                left.rows,
                Stream.concat(left.conjuncts.stream(), right.conjuncts.stream()).toList());
        return Optional.of(both.filtered(
                join.condition(), outer, (rows, condition) -> new Join(join.kind(), rows, right.rows, condition)));
    }

    private Decorrelation filtered(
            Expression condition, Set<Column> outer, BiFunction<Relation, Expression, Relation> operator) {
        List<Expression> local = new ArrayList<>();
        List<Expression> pulled = new ArrayList<>(conjuncts);
        Expressions.conjuncts(condition).forEach(conjunct -> (reads(conjunct, outer) ? pulled : local).add(conjunct));
        return new Decorrelation(operator.apply(rows, Expressions.and(local)), pulled);
    }

    private Decorrelation projected(Map<Column, Expression> outputs, Set<Column> outer) {
        Map<Column, Expression> widened = new LinkedHashMap<>(outputs);
        conjuncts.stream()
                .flatMap(conjunct -> Expressions.columns(conjunct).stream())
                .filter(column -> !outer.contains(column))
                .forEach(column -> widened.put(column, column));
        return new Decorrelation(new Project(rows, widened), conjuncts);
    }

    private static boolean reads(Expression expression, Set<Column> columns) {
        return !Collections.disjoint(Expressions.columns(expression), columns);
    }
}

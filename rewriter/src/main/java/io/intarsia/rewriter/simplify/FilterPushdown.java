package io.intarsia.rewriter.simplify;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.SetOperation;
import io.intarsia.rewriter.algebra.Relation.Sort;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Relation.Window;
import io.intarsia.rewriter.algebra.Relation.With;
import io.intarsia.rewriter.algebra.Relations;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Moves each conjunct of each filter as far down as it keeps its meaning. The result may have further columns. */
public final class FilterPushdown {
    /** A computed column is written out inside a conjunct only up to this many nodes, so that text cannot multiply. */
    private static final int LARGEST_INLINED = 200;

    private FilterPushdown() {}

    public static Relation apply(Relation relation) {
        return Relations.select(push(inNestedQueries(relation), List.of()), relation.columns());
    }

    private static Relation inNestedQueries(Relation relation) {
        return relation.map(
                FilterPushdown::inNestedQueries,
                expression -> Expressions.mapQueries(expression, FilterPushdown::apply));
    }

    /** The relation's rows for which the conjuncts, none of them volatile, are true. */
    static Relation push(Relation relation, Collection<Expression> conjuncts) {
        if (relation instanceof Filter filter) {
            List<Expression> own = Expressions.conjuncts(PredicateLogic.normalize(filter.condition()));
            Set<Expression> movable = new LinkedHashSet<>(matching(own, conjunct -> !Expressions.isVolatile(conjunct)));
            movable.addAll(conjuncts);
            return filter(push(filter.input(), movable), matching(own, Expressions::isVolatile));
        }
        if (relation instanceof Join join) {
            return JoinPushdown.push(join, conjuncts);
        }
        if (relation instanceof With with) {
            return new With(with.name(), push(with.definition(), List.of()), push(with.body(), conjuncts));
        }
        if (relation instanceof Relation.Lock lock) {
            // As in PostgreSQL, a condition outside a subquery or view narrows what that locks.
            List<Expression> plain = matching(conjuncts, conjunct -> !Expressions.hasQuery(conjunct));
            Relation narrowed = new Relation.Lock(
                    push(lock.input(), plain),
                    lock.targets(),
                    lock.strength(),
                    lock.waiting(),
                    Expressions.and(lock.recheck(), Expressions.and(plain)));
            return filter(narrowed, matching(conjuncts, Expressions::hasQuery));
        }
        Predicate<Expression> passes = conjunct -> passes(relation, conjunct);
        List<Expression> below = matching(conjuncts, passes).stream()
                .flatMap(conjunct -> Expressions.conjuncts(
                        relation instanceof Project project
                                ? PredicateLogic.normalize(Expressions.substitute(conjunct, project.outputs()))
                                : conjunct)
                        .stream())
                .toList();
        return filter(relation.mapInputs(input -> push(input, below)), matching(conjuncts, passes.negate()));
    }

    private static boolean passes(Relation relation, Expression conjunct) {
        if (relation instanceof Project project) {
            return Expressions.columns(conjunct).stream()
                    .map(column -> project.outputs().getOrDefault(column, column))
                    .allMatch(value -> value instanceof Column
                            || (!Expressions.isVolatile(value)
                                    && !Expressions.hasQuery(value)
                                    && size(value) * (long) size(conjunct) <= LARGEST_INLINED * 10L
                                    && size(conjunct) <= LARGEST_INLINED));
        }
        if (relation instanceof Aggregate aggregate) {
            return !aggregate.keys().isEmpty()
                    && Collections.disjoint(
                            Expressions.columns(conjunct), aggregate.calls().keySet());
        }
        if (relation instanceof Window window) {
            return Expressions.columns(conjunct).stream()
                    .allMatch(column -> window.partition().contains(column)
                            || !window.columns().contains(column));
        }
        return relation instanceof Sort
                || ((relation instanceof Union || relation instanceof SetOperation) && !Expressions.hasQuery(conjunct));
    }

    private static int size(Expression expression) {
        return 1 + expression.operands().stream().mapToInt(FilterPushdown::size).sum();
    }

    static Relation filter(Relation input, List<Expression> conjuncts) {
        return Relations.filter(input, Expressions.and(conjuncts));
    }

    static List<Expression> matching(Collection<Expression> conjuncts, Predicate<Expression> test) {
        return conjuncts.stream().filter(test).toList();
    }
}

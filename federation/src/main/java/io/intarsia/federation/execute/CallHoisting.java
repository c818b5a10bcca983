package io.intarsia.federation.execute;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.WindowCall;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Moves the site calls of joins and windows into projections of their inputs, where they are made in batches. */
final class CallHoisting {
    private final Relation input;
    private final Map<Column, Expression> hoisted = new LinkedHashMap<>();

    private CallHoisting(Relation input) {
        this.input = input;
    }

    /** A relation with the same rows, if there is something to move. */
    static Optional<Relation> rewrite(Relation relation) {
        if (relation instanceof Join join && BatchedCalls.hasSiteCall(join.condition()) && !join.isLateral()) {
            return rewrite(join);
        }
        return relation instanceof Relation.Window window ? rewrite(window) : Optional.empty();
    }

    /** Only the operands of the condition's own comparisons move, since anything deeper may be guarded. */
    private static Optional<Relation> rewrite(Join join) {
        CallHoisting left = new CallHoisting(join.left());
        CallHoisting right = new CallHoisting(join.right());
        Expression condition = Expressions.and(Expressions.conjuncts(join.condition()).stream()
                .map(conjunct -> conjunct instanceof Condition.Comparison
                        ? conjunct.map(left::hoist).map(right::hoist)
                        : conjunct)
                .toList());
        if (left.hoisted.isEmpty() && right.hoisted.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(Relations.select(
                new Join(join.kind(), left.extended(), right.extended(), condition, join.build()), join.columns()));
    }

    private static Optional<Relation> rewrite(Relation.Window window) {
        CallHoisting input = new CallHoisting(window.input());
        Map<Column, WindowCall> calls = new LinkedHashMap<>();
        window.calls()
                .forEach((column, call) -> calls.put(
                        column, call.call().filter().equals(Expression.Literal.TRUE) ? call.map(input::hoist) : call));
        if (input.hoisted.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(Relations.select(
                new Relation.Window(input.extended(), window.partition(), window.order(), calls), window.columns()));
    }

    private Expression hoist(Expression expression) {
        Set<Column> read = Expressions.columns(expression);
        if (!BatchedCalls.hasSiteCall(expression)
                || Expressions.isVolatile(expression)
                || read.isEmpty()
                || !input.columns().containsAll(read)) {
            return expression;
        }
        Column column = new Column("result", expression.type());
        hoisted.put(column, expression);
        return column;
    }

    private Relation extended() {
        return Relations.extend(input, hoisted);
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Binds {@code rank(values) WITHIN GROUP (ORDER BY keys)} and its three relatives as counts of the rows that would come
 * before a row of those values. Counts, unlike a sort, can be taken at each site.
 */
final class HypotheticalRanks {
    static final Set<String> NAMES = Set.of("rank", "dense_rank", "percent_rank", "cume_dist");

    private static final Expression ONE = new Expression.Literal(1L, SqlType.BIGINT);

    private final AggregateCollector owner;
    private final Expression filter;
    private final List<Expression> keys = new ArrayList<>();
    private Expression before = Expression.Literal.FALSE;
    private Expression peer = Expression.Literal.TRUE;

    private HypotheticalRanks(AggregateCollector owner, Expression filter) {
        this.owner = owner;
        this.filter = filter;
    }

    static Expression bind(
            String name, List<Expression> values, List<BoundSortItem> order, Expression filter, NameScope scope) {
        if (values.size() != order.size()) {
            throw SqlState.UNDEFINED_FUNCTION.error(name + " needs as many arguments as WITHIN GROUP has columns");
        }
        List<Expression> parts = new ArrayList<>(values);
        order.forEach(item -> parts.add(item.value()));
        parts.add(filter);
        if (parts.stream().anyMatch(part -> Expressions.hasQuery(part) || Expressions.isVolatile(part))) {
            throw SqlError.unsupported("a subquery or a volatile function in " + name + " WITHIN GROUP");
        }
        HypotheticalRanks ranks = new HypotheticalRanks(AggregateBinder.owner(parts, scope), filter);
        ranks.owner.addDirect(values);
        for (int index = 0; index < values.size(); index++) {
            ranks.addKey(order.get(index), values.get(index));
        }
        return ranks.result(name);
    }

    private void addKey(BoundSortItem item, Expression given) {
        SqlType type = TypeCoercions.commonType("WITHIN GROUP", List.of(item.value(), given))
                .withoutModifiers();
        Expression key = CallBuilder.operand(item.value(), type);
        Expression value = CallBuilder.operand(given, type);
        Expression byValue = CallBuilder.compare(
                        item.descending() ? ComparisonOperator.GREATER : ComparisonOperator.LESS, key, value)
                .orElseThrow();
        Expression byNulls = Expressions.and(
                ComparisonBinder.negatedIf(!item.nullsFirst(), new Condition.IsNull(key)),
                ComparisonBinder.negatedIf(item.nullsFirst(), new Condition.IsNull(value)));
        before = Expressions.or(List.of(before, Expressions.and(peer, Expressions.or(List.of(byValue, byNulls)))));
        peer = Expressions.and(
                peer,
                CallBuilder.compare(ComparisonOperator.NOT_DISTINCT, key, value).orElseThrow());
        keys.add(key);
    }

    private Expression result(String name) {
        return switch (name) {
            case "rank" -> next(count(before));
            case "dense_rank" -> next(distinctBefore());
            case "percent_rank" ->
                ratio(count(before), CallBuilder.call("greatest", count(Expression.Literal.TRUE), ONE));
            default -> ratio(next(count(Expressions.or(List.of(before, peer)))), next(count(Expression.Literal.TRUE)));
        };
    }

    private Expression distinctBefore() {
        if (keys.size() > 1) {
            return count(List.of(RowValue.of(keys).identity()), before);
        }
        Expression nulls = count(Expressions.and(before, new Condition.IsNull(keys.get(0))));
        return CallBuilder.call("+", count(keys, before), CallBuilder.call("least", nulls, ONE));
    }

    private Expression count(Expression condition) {
        return count(List.of(), condition);
    }

    /** The number of rows that meet the condition, or with an argument the number of its distinct values in them. */
    private Expression count(List<Expression> arguments, Expression condition) {
        AggregateCall call = CallBuilder.aggregate("count", arguments.toArray(Expression[]::new));
        return owner.add(new AggregateCollector.Call(
                call.function(),
                call.arguments(),
                !arguments.isEmpty(),
                Expressions.and(filter, condition),
                List.of()));
    }

    private static Expression next(Expression count) {
        return CallBuilder.call("+", count, ONE);
    }

    private static Expression ratio(Expression part, Expression whole) {
        return CallBuilder.call("/", CallBuilder.cast(part, SqlType.DOUBLE, false), whole);
    }
}

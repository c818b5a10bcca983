package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.function.library.Functions;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.WindowClause;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Binds one call of an aggregate or window function, and hands it to the query to which it belongs. */
final class AggregateBinder {
    private static final int MAX_GROUPING_ARGUMENTS = 31;

    private final Term.Invocation call;
    private final String name;
    private final NameScope scope;

    AggregateBinder(Term.Invocation call, NameScope scope) {
        this.call = call;
        this.name = call.name().name();
        this.scope = scope;
    }

    static Expression grouping(List<Expression> arguments, NameScope scope) {
        if (arguments.size() > MAX_GROUPING_ARGUMENTS) {
            throw SqlState.TOO_MANY_ARGUMENTS.error("GROUPING takes at most " + MAX_GROUPING_ARGUMENTS + " arguments");
        }
        return owner(arguments, scope).addGrouping(arguments);
    }

    /** An aggregate belongs to the innermost query whose columns it reads, wherever it is written. */
    static AggregateCollector owner(List<Expression> parts, NameScope scope) {
        Set<Column> columns = new HashSet<>();
        for (Expression part : parts) {
            scope.block().forbid(ClauseKind.Allowed.SETS, part, "an aggregate's arguments");
            if (!Collections.disjoint(
                    Expressions.columns(part), scope.block().windows().results())) {
                throw SqlState.GROUPING_ERROR.error("aggregate function calls cannot contain window function calls");
            }
            columns.addAll(Expressions.columns(part));
        }
        NameScope owner = scope.owner(columns);
        parts.forEach(part -> owner.block().forbid(ClauseKind.Allowed.AGGREGATES, part, "an aggregate's arguments"));
        owner.clause().require(ClauseKind.Allowed.AGGREGATES);
        return owner.block().aggregates();
    }

    Expression bind() {
        if (call.distinct()
                && !name.equals("count")
                && call.arguments().stream().anyMatch(term -> RowValue.isRow(term, scope))) {
            throw SqlError.unsupported("DISTINCT over rows in " + name);
        }
        Optional<Expression> row = rowArgument();
        if (row.isEmpty()) {
            return bind(CallArgumentBinder.arguments(name, call.arguments(), scope));
        }
        Expression result = bind(List.of(row.get()));
        return name.equals("json_agg") ? RowValue.finishAggregate(result) : result;
    }

    private Expression bind(List<Expression> written) {
        List<Expression> given = new ArrayList<>(written);
        List<BoundSortItem> order = BoundSortItem.bind(scope, call.orderBy());
        Expression filter = scope.condition(call.filter(), "FILTER");
        scope.block().forbid(ClauseKind.Allowed.WINDOWS, filter, "FILTER");
        if (call.withinGroup() && call.over() == null && HypotheticalRanks.NAMES.contains(name)) {
            return HypotheticalRanks.bind(name, written, order, filter, scope);
        }
        if (call.withinGroup()) {
            order.forEach(item -> given.add(item.value()));
        }
        AggregateFunction function = function(TypeCoercions.types(given));
        List<Expression> arguments = CallBuilder.operands(given, function.parameters());
        if (call.over() != null) {
            return window(new AggregateCall(function, arguments, false, filter, List.of()), call.over());
        }
        if (call.distinct()) {
            checkDistinct(given, arguments, order);
        }
        int direct = call.withinGroup() ? call.arguments().size() : 0;
        List<BoundSortItem> converted = IntStream.range(0, order.size())
                .mapToObj(index ->
                        call.withinGroup() ? order.get(index).of(arguments.get(direct + index)) : order.get(index))
                .toList();
        AggregateCollector.Call bound =
                new AggregateCollector.Call(function, arguments, call.distinct(), filter, converted);
        AggregateCollector owner = owner(bound.parts(), scope);
        owner.addDirect(arguments.subList(0, direct));
        return owner.add(bound);
    }

    private static void checkDistinct(List<Expression> given, List<Expression> converted, List<BoundSortItem> order) {
        converted.forEach(TypeCoercions::sortable);
        if (!order.stream()
                .map(BoundSortItem::value)
                .allMatch(value -> given.contains(value) || converted.contains(value))) {
            throw SqlState.INVALID_COLUMN_REFERENCE.error(
                    "in an aggregate with DISTINCT, ORDER BY expressions must appear in argument list");
        }
    }

    private AggregateFunction function(List<SqlType> types) {
        AggregateFunction function =
                Functions.aggregate(name, types).orElseThrow(() -> CallBuilder.undefined(name, types));
        AggregateFunction.Form form = function.form();
        if (form == AggregateFunction.Form.WINDOW && call.over() == null) {
            throw SqlState.WRONG_OBJECT_TYPE.error("window function " + name + " requires an OVER clause");
        }
        if ((form == AggregateFunction.Form.ORDERED_SET) != call.withinGroup()) {
            throw SqlState.WRONG_OBJECT_TYPE.error(
                    call.withinGroup()
                            ? name + " is not an ordered-set aggregate, so it cannot have WITHIN GROUP"
                            : "WITHIN GROUP is required for ordered-set aggregate " + name);
        }
        if (form == AggregateFunction.Form.PLAIN && types.isEmpty() && !call.star()) {
            throw SqlState.WRONG_OBJECT_TYPE.error(
                    name + "(*) must be used to call a parameterless aggregate function");
        }
        return function;
    }

    private Expression window(AggregateCall bound, WindowClause over) {
        if (call.distinct() || !call.orderBy().isEmpty()) {
            throw SqlError.unsupported("DISTINCT, ORDER BY or WITHIN GROUP in a call of a window function");
        }
        if (call.filter() != null && bound.function().form() == AggregateFunction.Form.WINDOW) {
            throw SqlError.unsupported("FILTER for the window function " + name + ", which is no aggregate,");
        }
        scope.block().forbid(ClauseKind.Allowed.AGGREGATES, bound.filter(), "FILTER");
        for (Expression argument : bound.arguments()) {
            scope.block().forbid(ClauseKind.Allowed.WINDOWS, argument, "a window function's arguments");
            scope.block().forbid(ClauseKind.Allowed.SETS, argument, "a window function's arguments");
        }
        scope.clause().require(ClauseKind.Allowed.WINDOWS);
        return scope.block().windows().add(bound, over, scope);
    }

    /** What stands for a row that is the only argument, if the function needs more than {@link CallArgumentBinder} gives. */
    private Optional<Expression> rowArgument() {
        if (call.arguments().size() != 1 || !(name.equals("count") || name.equals("json_agg"))) {
            return Optional.empty();
        }
        return RowValue.of(call.arguments().get(0), scope)
                .map(row -> name.equals("json_agg")
                        ? row.aggregatedJson(new OperatorResolver(scope))
                        : call.distinct() ? row.identity() : row.marker(scope));
    }
}

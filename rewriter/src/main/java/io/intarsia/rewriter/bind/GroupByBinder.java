package io.intarsia.rewriter.bind;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Builds the aggregation of a SELECT, and rewrites the values above it to read only keys and aggregates. */
final class GroupByBinder {
    private final NameScope scope;
    private final GroupingSets groupBy;
    private final Set<Column> inputColumns;
    private final KeyProjection below;
    private final boolean hasQueries;

    /** The column below the aggregate for each key, by its index in the select list. */
    private final Map<Integer, Column> keys = new LinkedHashMap<>();

    private final Map<Expression, Column> keysByValue = new HashMap<>();

    /** The column above the aggregate for each key. Under grouping sets it is another one, as it may be null. */
    private final Map<Column, Column> outputs = new LinkedHashMap<>();

    /** Columns that a grouped primary key determines, and that become keys of every set. */
    private final Set<Column> dependents = new LinkedHashSet<>();

    private GroupByBinder(Relation input, GroupingSets groupBy, SelectList list, NameScope scope) {
        this.scope = scope;
        this.groupBy = groupBy;
        this.inputColumns = new HashSet<>(input.columns());
        this.below = new KeyProjection(input);
        this.hasQueries = groupBy.keys().stream().map(list::value).anyMatch(Expressions::hasQuery);
        for (int index : groupBy.keys()) {
            Expression value = list.value(index);
            // Equal values at two positions are two keys, of which a set may hold just one.
            Column key =
                    keysByValue.containsKey(comparable(value)) && groupBy.sets().size() > 1
                            ? below.fresh(value)
                            : below.of(value);
            keys.put(index, key);
            keysByValue.putIfAbsent(comparable(value), key);
            outputs.computeIfAbsent(key, column -> groupBy.sets().size() > 1 ? column.twin() : column);
        }
    }

    static Relation apply(Relation input, GroupingSets groupBy, SelectList list, Expression having, NameScope scope) {
        SelectBlockCalls block = scope.block();
        Relation rows = block.sets()
                .expand(input, groupBy.keys().stream().map(list::value).toList());
        GroupByBinder grouping = new GroupByBinder(rows, groupBy, list, scope);
        for (int index = 0; index < list.size(); index++) {
            Column key = grouping.keys.get(index);
            list.set(index, key == null ? grouping.rewrite(list.value(index)) : grouping.output(key));
        }
        Expression condition = grouping.rewrite(having);
        block.windows().rewrite(grouping::rewrite);
        block.sets().rewrite(grouping::rewrite);
        block.aggregates().direct().forEach(grouping::rewrite);
        return Relations.filter(grouping.relation(), condition);
    }

    private Expression rewrite(Expression value) {
        if (value instanceof Expression.Literal || value instanceof Expression.Parameter) {
            return value;
        }
        Column key = keysByValue.get(hasQueries ? comparable(value) : value);
        if (key != null) {
            return output(key);
        }
        if (value instanceof Column column) {
            return inputColumns.contains(column) ? dependent(column) : column;
        }
        Expression result = withKeyConjunctions(value).map(this::rewriteOperand);
        if (!(value instanceof NestedQuery) || !(result instanceof NestedQuery nested)) {
            return result;
        }
        Map<Column, Expression> replacements = new HashMap<>();
        Relations.outerColumns(nested.query()).forEach(column -> replacements.put(column, rewrite(column)));
        return nested.withQuery(Relations.substitute(nested.query(), replacements));
    }

    /** Two bindings of one subquery have different columns, so the first stands for both. */
    private Expression comparable(Expression value) {
        return value instanceof NestedQuery ? scope.analysis().firstBinding(value) : value.map(this::comparable);
    }

    /** A varchar stands for text without a cast, which a key may have spelled out. */
    private Expression rewriteOperand(Expression operand) {
        Column key = operand.type().kind() == SqlType.Kind.VARCHAR && !keysByValue.containsKey(operand)
                ? keysByValue.get(new Expression.Cast(operand, SqlType.TEXT, false))
                : null;
        return key == null ? rewrite(operand) : output(key);
    }

    /** A key such as BETWEEN dissolves in a longer conjunction, where this puts it together again. */
    private Expression withKeyConjunctions(Expression value) {
        if (!(value instanceof Condition.And)) {
            return value;
        }
        List<Expression> parts = new ArrayList<>(value.operands());
        for (Map.Entry<Expression, Column> key : keysByValue.entrySet()) {
            int start = key.getKey() instanceof Condition.And
                    ? Collections.indexOfSubList(parts, key.getKey().operands())
                    : -1;
            if (start >= 0) {
                parts.subList(start, start + key.getKey().operands().size()).clear();
                parts.add(start, key.getKey());
            }
        }
        return new Condition.And(parts);
    }

    private Column output(Column key) {
        return requireNonNull(outputs.get(key));
    }

    private Column dependent(Column column) {
        for (RangeVariable range : scope.ranges()) {
            LeafRelation.Scan scan = range.scan();
            if (scan != null && scan.outputs().containsKey(column) && isKeyGrouped(scan)) {
                scope.analysis()
                        .resolution()
                        .ifPresent(resolution ->
                                resolution.groupedByKey(scan.table().name()));
                if (!Types.isComparable(column.type()) || Types.isOpaque(column.type())) {
                    return scope.block().aggregates().addAnyValue(column);
                }
                dependents.add(column);
                return column;
            }
        }
        throw SqlState.GROUPING_ERROR.error("column \"" + column.name()
                + "\" must appear in the GROUP BY clause or be used in an aggregate function");
    }

    private boolean isKeyGrouped(LeafRelation.Scan scan) {
        Optional<UniqueKey> primary = scan.table().primaryKey();
        return primary.isPresent()
                && groupBy.sets().stream()
                        .allMatch(set -> set.stream()
                                .map(index -> scan.outputs().get(keys.get(index)))
                                .toList()
                                .containsAll(primary.get().columns()));
    }

    private Relation relation() {
        Map<Column, AggregateCall> calls = scope.block().aggregates().calls(below);
        Relation input = below.relation();
        if (groupBy.sets().size() == 1) {
            Set<Column> grouped = columns(groupBy.sets().get(0));
            return Relations.extend(new Relation.Aggregate(input, List.copyOf(grouped), calls), groupings(grouped));
        }
        if (!Relations.isVolatile(input) && !Relations.anyNode(input, GroupByBinder::mayVary)) {
            return union(input, calls);
        }
        UnprojectedQuery definition = new UnprojectedQuery(
                input, input.columns().stream().map(NamedValue::of).toList());
        Map<Column, Column> stored = new LinkedHashMap<>();
        input.columns().forEach(column -> stored.put(column, column.twin()));
        SharedRowsId name = new SharedRowsId("grouped");
        return new Relation.With(
                name,
                definition.onto(List.copyOf(stored.values())),
                union(new LeafRelation.SharedScan(name, stored), calls));
    }

    /** Whether two runs of the operator may give different rows, as where the order leaves ties. */
    static boolean mayVary(Relation node) {
        return node instanceof Relation.Limit || node instanceof Relation.Window || node instanceof Relation.Lock;
    }

    private Relation union(Relation input, Map<Column, AggregateCall> calls) {
        List<Relation> branches = new ArrayList<>();
        for (Set<Integer> set : groupBy.sets()) {
            Set<Column> grouped = columns(set);
            Map<Column, Expression> values = new LinkedHashMap<>();
            outputs.forEach((key, output) ->
                    values.put(output, grouped.contains(key) ? key : new Expression.Literal(null, key.type())));
            values.putAll(Relations.passing(dependents));
            values.putAll(Relations.passing(calls.keySet()));
            values.putAll(groupings(grouped));
            branches.add(new Relation.Project(new Relation.Aggregate(input, List.copyOf(grouped), calls), values));
        }
        return new Relation.Union(branches.get(0).columns(), branches, List.of());
    }

    private Set<Column> columns(Set<Integer> set) {
        Set<Column> columns = new LinkedHashSet<>();
        set.forEach(index -> columns.add(requireNonNull(keys.get(index))));
        columns.addAll(dependents);
        return columns;
    }

    /** The value of each {@code GROUPING()} in the groups of one set: a bit for each argument that is left out. */
    private Map<Column, Expression> groupings(Set<Column> grouped) {
        Map<Column, Expression> values = new LinkedHashMap<>();
        scope.block().aggregates().groupings().forEach((arguments, column) -> {
            long bits = 0;
            for (Expression argument : arguments) {
                Column key = keysByValue.get(comparable(argument));
                if (key == null) {
                    throw SqlState.GROUPING_ERROR.error(
                            "arguments to GROUPING must be grouping expressions of the associated query level");
                }
                bits = bits * 2 + (grouped.contains(key) ? 0 : 1);
            }
            values.put(column, new Expression.Literal(bits, SqlType.INTEGER));
        });
        return values;
    }
}

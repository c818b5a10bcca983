package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds one SELECT, and stacks its operators in the order in which SQL applies the clauses. */
final class SelectBinder {
    /** An item of ORDER BY, by its index in the select list. */
    private record Order(int index, boolean descending, boolean nullsFirst) {}

    private final Query query;
    private final Query.Select select;
    private final NameScope scope;
    private final Relation from;
    private final LockingClauseBinder locks;
    private final SelectList list;

    /** The scope sees the items of FROM, which give these rows. */
    SelectBinder(Query query, Query.Select select, NameScope scope, Relation from, LockingClauseBinder locks) {
        this.query = query;
        this.select = select;
        this.scope = scope;
        this.from = from;
        this.locks = locks;
        scope.block().windows().declare(select.windows());
        this.list = new SelectList(select.targets(), scope.in(ClauseKind.SELECT));
    }

    static UnprojectedQuery bind(Query query, Query.Select select, NameScope scope) {
        LockingClauseBinder locks = new LockingClauseBinder(query.locking());
        FromBinder.From from = new FromBinder(scope, locks).bind(select.from());
        return new SelectBinder(query, select, scope.seeing(from.ranges()), from.relation(), locks).bind();
    }

    /** The distinct rows. With no columns that is one row if there is any, unlike an aggregate without keys. */
    static Relation distinct(Relation input, Collection<Column> columns) {
        return columns.isEmpty()
                ? new Relation.Limit(input, new Expression.Literal(1L, SqlType.BIGINT), Relation.Limit.NONE, List.of())
                : Relations.distinct(input, columns);
    }

    UnprojectedQuery bind() {
        SelectBlockCalls block = scope.block();
        Expression where = scope.condition(select.where(), ClauseKind.WHERE);
        Expression having = scope.condition(select.having(), ClauseKind.HAVING);
        List<Order> order = query.orderBy().stream()
                .flatMap(item -> list.keys(item.term(), ClauseKind.ORDER_BY).stream()
                        .map(index -> new Order(index, item.descending(), BoundSortItem.nullsFirst(item))))
                .toList();
        GroupingSets groupBy = new GroupingSets(select, list, block);
        List<Integer> distinct = distinctKeys(order);
        Expression offset = bound(query.offset(), ClauseKind.OFFSET);
        Expression count = bound(query.limit(), ClauseKind.LIMIT);
        block.windows().checkDeclared(scope);

        boolean grouped = !select.groupBy().isEmpty()
                || select.having() != null
                || !block.aggregates().isEmpty();
        locks.forbid(select.distinct(), "DISTINCT");
        locks.forbid(grouped, "GROUP BY, HAVING or aggregate functions");
        locks.forbid(!block.windows().results().isEmpty(), "window functions");
        locks.forbid(!block.sets().results().isEmpty(), "set-returning functions in the select list");

        Relation rows = Relations.filter(from, where);
        if (grouped) {
            rows = GroupByBinder.apply(rows, groupBy, list, having, scope);
        }
        rows = block.windows().apply(rows, block.sets());
        rows = block.sets().expand(rows, list.values());
        rows = ordered(rows, order, distinct);
        rows = locks.apply(rows, from, where, scope.ranges());
        if (!count.equals(Relation.Limit.NONE) || !offset.equals(Relation.Limit.NONE)) {
            List<Column> ties =
                    query.withTies() ? columns(order.stream().map(Order::index).toList()) : List.of();
            rows = new Relation.Limit(rows, count, offset, ties);
        }
        return new UnprojectedQuery(rows, list.result());
    }

    private Expression bound(@Nullable Term term, ClauseKind clause) {
        return term == null ? Relation.Limit.NONE : scope.constant(term, clause, SqlType.BIGINT);
    }

    private List<Integer> distinctKeys(List<Order> order) {
        if (!select.distinct()) {
            return List.of();
        }
        if (select.distinctOn().isEmpty()) {
            if (list.width() == 0) {
                throw SqlState.SYNTAX_ERROR.error("SELECT DISTINCT must have at least one column");
            }
            if (order.stream().anyMatch(item -> item.index() >= list.width())) {
                throw SqlState.INVALID_COLUMN_REFERENCE.error(
                        "for SELECT DISTINCT, ORDER BY expressions must appear in select list");
            }
            return IntStream.range(0, list.width()).map(list::key).boxed().toList();
        }
        List<Integer> keys = select.distinctOn().stream()
                .flatMap(term -> list.keys(term, ClauseKind.DISTINCT_ON).stream())
                .distinct()
                .toList();
        if (!order.stream().map(Order::index).distinct().limit(keys.size()).allMatch(keys::contains)) {
            throw SqlState.INVALID_COLUMN_REFERENCE.error(
                    "SELECT DISTINCT ON expressions must match initial ORDER BY expressions");
        }
        return keys;
    }

    /** Applies DISTINCT and ORDER BY, and leaves the values that they compare as columns of the select list. */
    private Relation ordered(Relation input, List<Order> order, List<Integer> distinct) {
        KeyProjection keys = new KeyProjection(input);
        Stream.concat(distinct.stream(), order.stream().map(Order::index))
                .distinct()
                .forEach(index -> list.set(index, keys.of(list.value(index))));
        List<SortKey> sort = new ArrayList<>();
        order.forEach(
                item -> sort.add(new SortKey((Column) list.value(item.index()), item.descending(), item.nullsFirst())));
        Relation rows = keys.relation();
        if (!select.distinctOn().isEmpty()) {
            rows = WindowCollector.firstOfEach(rows, columns(distinct), sort);
        } else if (select.distinct()) {
            rows = distinct(rows, columns(distinct));
        } else if (!sort.isEmpty() && !query.withTies()) {
            sort.addAll(scope.block().sets().order(rows));
        }
        return sort.isEmpty() ? rows : new Relation.Sort(rows, BoundSortItem.withoutRepeats(sort));
    }

    private List<Column> columns(List<Integer> indexes) {
        return indexes.stream()
                .map(index -> (Column) list.value(index))
                .distinct()
                .toList();
    }
}

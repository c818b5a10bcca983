package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Aggregate;
import io.intarsia.rewriter.algebra.Relation.Filter;
import io.intarsia.rewriter.algebra.Relation.Limit;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.Relation.Project;
import io.intarsia.rewriter.algebra.Relation.Sort;
import io.intarsia.rewriter.algebra.Relation.Unary;
import io.intarsia.rewriter.algebra.Relation.Window;
import io.intarsia.rewriter.dialect.Dialect.Feature;
import io.intarsia.rewriter.render.Block.Stage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Writes a relation as one query, with as few derived tables as its meaning allows. */
final class QueryWriter {
    /** A column whose SQL is longer is given a name before it is used again, so that text cannot multiply. */
    private static final int LONGEST_REPEATED = 400;

    private final Target target;
    private final ExpressionWriter expressions;
    private final JoinWriter joins;
    private final TableWriter tables;

    QueryWriter(Target target) {
        this.target = target;
        this.expressions = new ExpressionWriter(target, this);
        this.joins = new JoinWriter(target.dialect(), this);
        this.tables = new TableWriter(target, this);
    }

    ExpressionWriter expressions() {
        return expressions;
    }

    /** The query with the relation's columns as its select list. */
    String nested(Relation relation, Scope outer) {
        Block block = block(relation, outer);
        return select(block, relation.columns().stream().map(block::column).toList());
    }

    String select(Block block, List<String> selectList) {
        List<String> order = new ArrayList<>();
        block.order.forEach((key, sql) -> order.add(expressions.sortKey(key, sql)));
        return block.select(selectList, order);
    }

    Block block(Relation relation, Scope outer) {
        if (relation instanceof Join join) {
            return joins.write(join, outer);
        }
        if (!(relation instanceof Unary unary)) {
            return tables.write(relation, outer);
        }
        Block input = block(unary.input(), outer);
        if (unary instanceof Filter filter) {
            return filter(input, filter, outer);
        } else if (unary instanceof Project project) {
            return project(input, project, outer);
        } else if (unary instanceof Aggregate aggregate) {
            return aggregate(input, aggregate, outer);
        } else if (unary instanceof Window window) {
            return window(input, window, outer);
        } else if (unary instanceof Sort sort) {
            return sort(input, sort, outer);
        } else if (unary instanceof Limit limit) {
            return limit(input, limit, outer);
        } else if (unary instanceof Lock lock) {
            return lock(input, lock);
        }
        throw new Unsayable(unary.getClass().getSimpleName());
    }

    /** The block if it can still take clauses up to this stage, or else a new one that reads it as a derived table. */
    Block upTo(Stage stage, Block block, Relation relation, Scope outer) {
        return block.stage.compareTo(stage) <= 0 && !block.delicate ? block : derive(block, relation, outer);
    }

    Block derive(Block inner, Relation relation, Scope outer) {
        tables.requireReach(relation, outer);
        String alias = tables.newAlias();
        Block block = new Block();
        Map<String, String> names = new LinkedHashMap<>();
        UnaryOperator<String> export =
                sql -> alias + "." + names.computeIfAbsent(sql, unused -> "c" + (names.size() + 1));
        inner.columns.forEach((column, sql) -> block.columns.put(column, export.apply(sql)));
        inner.order.forEach((key, sql) -> block.order.put(key, export.apply(sql)));
        List<String> selectList = new ArrayList<>();
        names.forEach((sql, name) -> selectList.add(sql + " as " + name));
        block.from.add("(" + select(inner, selectList) + ") " + alias);
        return block;
    }

    private Block filter(Block input, Filter filter, Scope outer) {
        Block block = upTo(
                Expressions.hasQuery(filter.condition()) ? Stage.WHERE : Stage.GROUP, input, filter.input(), outer);
        (block.stage == Stage.GROUP ? block.having : block.where)
                .addAll(expressions.conditions(filter.condition(), outer.with(block.columns)));
        return block;
    }

    private Block project(Block input, Project project, Scope outer) {
        Collection<Expression> values = project.outputs().values();
        boolean computes =
                !values.stream().allMatch(value -> value instanceof Column column && input.columns.containsKey(column));
        boolean nests = values.stream().anyMatch(Expressions::hasQuery);
        // Computing above a limit must not move below it, where a row that is left out could raise an error.
        Block block = computes ? upTo(nests ? Stage.WHERE : Stage.ORDER, input, project.input(), outer) : input;
        Scope scope = outer.with(block.columns);
        Map<Column, String> columns = new LinkedHashMap<>();
        project.outputs().forEach((column, value) -> {
            String sql = expressions.selected(value, scope);
            Unsayable.unless(!SiteTarget.isUntypedParameter(sql), "a column without a type");
            columns.put(column, sql);
            block.delicate |=
                    sql.length() > LONGEST_REPEATED || Expressions.isVolatile(value) || !readsOnly(value, block);
        });
        block.columns = columns;
        block.computes |= computes;
        block.delicate |= nests;
        return block;
    }

    /** A constant in ORDER BY would be a position, and an aggregate of outer columns would be the outer query's. */
    private static boolean readsOnly(Expression value, Block block) {
        Set<Column> read = Expressions.columns(value);
        return !read.isEmpty() && block.columns.keySet().containsAll(read);
    }

    private Block aggregate(Block input, Aggregate aggregate, Scope outer) {
        // A site cannot know that two ? stand for the same value, so a key that holds one is named first.
        input.delicate |= aggregate.keys().stream().map(input::column).anyMatch(SiteTarget::hasParameter);
        // An aggregate such as string_agg sees the rows of a sorted subquery in order.
        input.delicate |= !input.order.isEmpty();
        Block block = upTo(Stage.WHERE, input, aggregate.input(), outer);
        Scope scope = outer.with(block.columns);
        Map<Column, String> columns = new LinkedHashMap<>();
        for (Column key : aggregate.keys()) {
            expressions.requireGrouping(key.type());
            columns.put(key, block.column(key));
            block.groups.add(block.column(key));
        }
        aggregate.calls().forEach((column, call) -> columns.put(column, expressions.aggregate(call, scope)));
        block.columns = columns;
        block.order.clear();
        block.stage = Stage.GROUP;
        return block;
    }

    private Block window(Block input, Window window, Scope outer) {
        Block block = upTo(Stage.GROUP, input, window.input(), outer);
        Scope scope = outer.with(new HashMap<>(block.columns));
        window.calls().forEach((column, call) -> block.columns.put(column, expressions.window(window, call, scope)));
        block.order.clear();
        block.stage = Stage.WINDOW;
        return block;
    }

    private Block sort(Block input, Sort sort, Scope outer) {
        Block block = upTo(Stage.ORDER, input, sort.input(), outer);
        block.order = new LinkedHashMap<>();
        sort.keys().forEach(key -> block.order.put(key, block.column(key.column())));
        block.stage = Stage.ORDER;
        return block;
    }

    private Block limit(Block input, Limit limit, Scope outer) {
        Block block = input.stage == Stage.LIMIT ? derive(input, limit.input(), outer) : input;
        if (!limit.offset().equals(Limit.NONE)) {
            block.ending += " offset " + rowCount(limit.offset(), RowCount.OFFSET, outer) + " rows";
        }
        if (!limit.count().equals(Limit.NONE)) {
            block.ending += " fetch first " + rowCount(limit.count(), RowCount.LIMIT, outer)
                    + (limit.ties().isEmpty() ? " rows only" : " rows with ties");
        }
        block.stage = Stage.LIMIT;
        return block;
    }

    private String rowCount(Expression count, RowCount check, Scope outer) {
        if (target.takesAsValue(count) && !outer.namesAny(Expressions.columns(count))) {
            return target.value(check.of(count));
        }
        Unsayable.unless(target.dialect().has(Feature.LATERAL), "a computed LIMIT");
        return "(" + expressions.write(count, outer) + ")";
    }

    private Block lock(Block block, Lock lock) {
        Unsayable.unless(block.stage == Stage.WHERE || block.stage == Stage.ORDER, "FOR UPDATE");
        block.ending = target.dialect().lockClause(lock.strength(), lock.waiting());
        block.stage = Stage.LIMIT;
        return block;
    }
}

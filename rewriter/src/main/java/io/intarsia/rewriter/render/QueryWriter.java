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
import io.intarsia.rewriter.render.SelectBuilder.Stage;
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

    private final RenderTarget target;
    private final ExpressionWriter expressions;
    private final JoinWriter joins;
    private final FromItemWriter tables;

    QueryWriter(RenderTarget target) {
        this.target = target;
        this.expressions = new ExpressionWriter(target, this);
        this.joins = new JoinWriter(target.dialect(), this);
        this.tables = new FromItemWriter(target, this);
    }

    ExpressionWriter expressions() {
        return expressions;
    }

    /** The query with the relation's columns as its select list. */
    String nested(Relation relation, RenderScope outer) {
        SelectBuilder block = block(relation, outer);
        return select(block, relation.columns().stream().map(block::column).toList());
    }

    String select(SelectBuilder block, List<String> selectList) {
        List<String> order = new ArrayList<>();
        block.order.forEach((key, sql) -> order.add(expressions.sortKey(key, sql)));
        return block.select(selectList, order);
    }

    SelectBuilder block(Relation relation, RenderScope outer) {
        if (relation instanceof Join join) {
            return joins.write(join, outer);
        }
        if (!(relation instanceof Unary unary)) {
            return tables.write(relation, outer);
        }
        SelectBuilder input = block(unary.input(), outer);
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
        throw new NotPushable(unary.getClass().getSimpleName());
    }

    /** The block if it can still take clauses up to this stage, or else a new one that reads it as a derived table. */
    SelectBuilder upTo(Stage stage, SelectBuilder block, Relation relation, RenderScope outer) {
        return block.stage.compareTo(stage) <= 0 && !block.delicate ? block : derive(block, relation, outer);
    }

    SelectBuilder derive(SelectBuilder inner, Relation relation, RenderScope outer) {
        tables.requireReach(relation, outer);
        String alias = tables.newAlias();
        SelectBuilder block = new SelectBuilder();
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

    private SelectBuilder filter(SelectBuilder input, Filter filter, RenderScope outer) {
        SelectBuilder block = upTo(
                Expressions.hasQuery(filter.condition()) ? Stage.WHERE : Stage.GROUP, input, filter.input(), outer);
        (block.stage == Stage.GROUP ? block.having : block.where)
                .addAll(expressions.conditions(filter.condition(), outer.with(block.columns)));
        return block;
    }

    private SelectBuilder project(SelectBuilder input, Project project, RenderScope outer) {
        Collection<Expression> values = project.outputs().values();
        boolean computes =
                !values.stream().allMatch(value -> value instanceof Column column && input.columns.containsKey(column));
        boolean nests = values.stream().anyMatch(Expressions::hasQuery);
        // Computing above a limit must not move below it, where a row that is left out could raise an error.
        SelectBuilder block = computes ? upTo(nests ? Stage.WHERE : Stage.ORDER, input, project.input(), outer) : input;
        RenderScope scope = outer.with(block.columns);
        Map<Column, String> columns = new LinkedHashMap<>();
        project.outputs().forEach((column, value) -> {
            String sql = expressions.selected(value, scope);
            NotPushable.unless(!SiteRenderTarget.isUntypedParameter(sql), "a column without a type");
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
    private static boolean readsOnly(Expression value, SelectBuilder block) {
        Set<Column> read = Expressions.columns(value);
        return !read.isEmpty() && block.columns.keySet().containsAll(read);
    }

    private SelectBuilder aggregate(SelectBuilder input, Aggregate aggregate, RenderScope outer) {
        // A site cannot know that two ? stand for the same value, so a key that holds one is named first.
        input.delicate |= aggregate.keys().stream().map(input::column).anyMatch(SiteRenderTarget::hasParameter);
        // An aggregate such as string_agg sees the rows of a sorted subquery in order.
        input.delicate |= !input.order.isEmpty();
        SelectBuilder block = upTo(Stage.WHERE, input, aggregate.input(), outer);
        RenderScope scope = outer.with(block.columns);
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

    private SelectBuilder window(SelectBuilder input, Window window, RenderScope outer) {
        SelectBuilder block = upTo(Stage.GROUP, input, window.input(), outer);
        RenderScope scope = outer.with(new HashMap<>(block.columns));
        window.calls().forEach((column, call) -> block.columns.put(column, expressions.window(window, call, scope)));
        block.order.clear();
        block.stage = Stage.WINDOW;
        return block;
    }

    private SelectBuilder sort(SelectBuilder input, Sort sort, RenderScope outer) {
        SelectBuilder block = upTo(Stage.ORDER, input, sort.input(), outer);
        block.order = new LinkedHashMap<>();
        sort.keys().forEach(key -> block.order.put(key, block.column(key.column())));
        block.stage = Stage.ORDER;
        return block;
    }

    private SelectBuilder limit(SelectBuilder input, Limit limit, RenderScope outer) {
        SelectBuilder block = input.stage == Stage.LIMIT ? derive(input, limit.input(), outer) : input;
        if (!limit.offset().equals(Limit.NONE)) {
            block.ending += " offset " + rowCount(limit.offset(), LimitArguments.OFFSET, outer) + " rows";
        }
        if (!limit.count().equals(Limit.NONE)) {
            block.ending += " fetch first " + rowCount(limit.count(), LimitArguments.LIMIT, outer)
                    + (limit.ties().isEmpty() ? " rows only" : " rows with ties");
        }
        block.stage = Stage.LIMIT;
        return block;
    }

    private String rowCount(Expression count, LimitArguments check, RenderScope outer) {
        if (target.takesAsValue(count) && !outer.namesAny(Expressions.columns(count))) {
            return target.value(check.of(count));
        }
        NotPushable.unless(target.dialect().has(Feature.LATERAL), "a computed LIMIT");
        return "(" + expressions.write(count, outer) + ")";
    }

    private SelectBuilder lock(SelectBuilder block, Lock lock) {
        NotPushable.unless(block.stage == Stage.WHERE || block.stage == Stage.ORDER, "FOR UPDATE");
        block.ending = target.dialect().lockClause(lock.strength(), lock.waiting());
        block.stage = Stage.LIMIT;
        return block;
    }
}

package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.dialect.Dialect.Feature;
import io.intarsia.rewriter.render.SelectBuilder.Stage;
import java.util.ArrayList;
import java.util.List;

/** Writes joins. Inner joins become one flat FROM list, which leaves the site free to order them. */
final class JoinWriter {
    private final Dialect dialect;
    private final QueryWriter queries;

    JoinWriter(Dialect dialect, QueryWriter queries) {
        this.dialect = dialect;
        this.queries = queries;
    }

    SelectBuilder write(Join join, RenderScope outer) {
        SelectBuilder left = side(join.left(), outer, join.kind() == Join.Kind.FULL);
        left.order.clear();
        if (!join.kind().keepsRightColumns()) {
            left.where.add(existence(join, outer.with(left.columns)));
            return left;
        }
        SelectBuilder right = join.isLateral()
                ? lateral(join.right(), outer.with(left.columns))
                : side(join.right(), outer, join.kind() != Join.Kind.INNER);
        left.columns.putAll(right.columns);
        left.computes |= right.computes;
        List<String> conditions =
                new ArrayList<>(queries.expressions().conditions(join.condition(), outer.with(left.columns)));
        conditions.addAll(right.where);
        if (join.kind() == Join.Kind.INNER) {
            left.from.addAll(right.from);
            left.where.addAll(conditions);
            return left;
        }
        NotPushable.unless(
                join.kind() == Join.Kind.LEFT || (dialect.has(Feature.FULL_JOIN) && isHashable(join)), "FULL JOIN");
        String joined = left.joinedFrom() + " " + ExpressionWriter.words(join.kind()) + " join " + right.joinedFrom()
                + " on " + (conditions.isEmpty() ? "true" : String.join(" and ", conditions));
        left.from.clear();
        left.from.add(joined);
        // A table joined in front of a full join would become part of its padded side.
        left.delicate = join.kind() == Join.Kind.FULL;
        return left;
    }

    /** A side that may be padded with nulls must be one table whose columns and filters are inside it. */
    private SelectBuilder side(Relation relation, RenderScope outer, boolean padded) {
        SelectBuilder block = queries.block(relation, outer);
        boolean plain =
                !block.computes && block.from.size() == 1 && !Relations.anyNode(relation, Join.class::isInstance);
        if (block.from.isEmpty()
                || (padded && (!plain || (dialect.has(Feature.FULL_JOIN) && !block.where.isEmpty())))) {
            return queries.derive(block, relation, outer);
        }
        return queries.upTo(Stage.WHERE, block, relation, outer);
    }

    private SelectBuilder lateral(Relation relation, RenderScope scope) {
        NotPushable.unless(dialect.has(Feature.LATERAL), "LATERAL");
        SelectBuilder block = queries.derive(queries.block(relation, scope), relation, scope);
        block.from.set(0, "lateral " + block.from.get(0));
        return block;
    }

    private String existence(Join join, RenderScope scope) {
        JoinKeys keys = JoinKeys.of(join);
        SelectBuilder right = queries.block(join.right(), scope);
        // A site without hash joins would run a grouped subquery once for each row, but keeps the result of an IN.
        if (join.kind() == Join.Kind.SEMI
                && !right.isOpen()
                && !keys.isEmpty()
                && queries.expressions().canSeek(keys.left(), keys.right())
                && keys.residual().equals(Literal.TRUE)
                && keys.right().stream().allMatch(right.columns::containsKey)) {
            keys.left().forEach(key -> queries.expressions().requireGrouping(key.type()));
            return "(" + String.join(", ", queries.expressions().writeAll(keys.left(), scope)) + ") in ("
                    + queries.select(right, queries.expressions().writeAll(keys.right(), scope.with(right.columns)))
                    + ")";
        }
        SelectBuilder block = queries.upTo(Stage.WHERE, right, join.right(), scope);
        block.where.addAll(queries.expressions().conditions(join.condition(), scope.with(block.columns)));
        block.order.clear();
        return (join.kind() == Join.Kind.ANTI ? "not exists (" : "exists (") + queries.select(block, List.of()) + ")";
    }

    /** PostgreSQL runs a full join only by hashing or merging. */
    private static boolean isHashable(Join join) {
        return !JoinKeys.of(join).isEmpty() || join.condition().equals(Literal.TRUE);
    }
}

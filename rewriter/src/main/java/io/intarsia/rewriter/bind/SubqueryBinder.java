package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.SortBy;
import io.intarsia.sql.syntax.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Binds the queries that stand within an expression. */
final class SubqueryBinder {
    private final NameScope scope;

    SubqueryBinder(NameScope scope) {
        if (scope.clause() == ClauseKind.DEFINITION) {
            throw SqlError.unsupported("a subquery in " + scope.clause().label());
        }
        this.scope = scope;
    }

    UnprojectedQuery bind(Query query) {
        return QueryBinder.rows(query, scope);
    }

    Expression exists(Query query) {
        return new Expression.Subquery(
                Expression.Subquery.Use.EXISTS, QueryBinder.nested(query, scope).input());
    }

    Expression scalar(Term.ScalarQuery term) {
        UnprojectedQuery rows = oneColumn(term.query());
        scope.analysis().noteLabel(term, rows.fields().get(0).name());
        return new Expression.Subquery(Expression.Subquery.Use.SCALAR, rows.input());
    }

    Expression array(Query query) {
        UnprojectedQuery rows = oneColumn(query);
        if (rows.fields().get(0).type().element() != null) {
            throw SqlError.unsupported("ARRAY() over a query that gives arrays");
        }
        return new Expression.Subquery(Expression.Subquery.Use.ARRAY, rows.input());
    }

    /** The fields of a query's one row, each as a subquery of its own. All of them must find the same row. */
    List<Expression> row(Query query) {
        UnprojectedQuery first = bind(query);
        int width = first.fields().size();
        if (width == 1) {
            return List.of(field(first, 0));
        }
        List<SortBy> order = new ArrayList<>(query.orderBy());
        boolean limited = (query.limit() != null || query.offset() != null) && !query.withTies();
        for (int position = 1; limited && position <= width; position++) {
            order.add(new SortBy(new Term.NumberConstant(String.valueOf(position)), false, false));
        }
        List<Relation> uncertain = new ArrayList<>();
        Relations.forEachNode(first.input(), node -> {
            if (GroupByBinder.mayVary(node)) {
                uncertain.add(node);
            }
        });
        if (Relations.isVolatile(first.input()) || uncertain.size() > (limited ? 1 : 0)) {
            throw SqlError.unsupported(
                    "a subquery for several columns with a volatile function, a window, a lock or an inner LIMIT");
        }
        Query decided = new Query(
                query.with(), query.body(), order, query.limit(), query.withTies(), query.offset(), query.locking());
        return IntStream.range(0, width)
                .mapToObj(index -> field(bind(decided), index))
                .toList();
    }

    private static Expression field(UnprojectedQuery rows, int index) {
        Column column = (Column) rows.fields().get(index).value();
        return new Expression.Subquery(Expression.Subquery.Use.SCALAR, Relations.select(rows.input(), List.of(column)));
    }

    private UnprojectedQuery oneColumn(Query query) {
        UnprojectedQuery rows = bind(query);
        if (rows.fields().size() != 1) {
            throw SqlState.SYNTAX_ERROR.error("subquery must return only one column");
        }
        return rows;
    }
}

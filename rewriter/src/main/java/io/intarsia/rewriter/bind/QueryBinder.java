package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.SortBy;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;

/** Binds a query of any form, with its WITH clause. */
final class QueryBinder {
    private static final Query.Select EVERYTHING = new Query.Select(
            false,
            List.of(),
            List.of(new SelectItem(new Term.Star(null), null)),
            List.of(),
            null,
            List.of(),
            false,
            null,
            List.of());

    private QueryBinder() {}

    /** Binds a query that stands within the scope. */
    static UnprojectedQuery nested(Query query, NameScope outer) {
        NameScope scope = outer.nested();
        if (query.with().items().isEmpty()) {
            return withoutWith(query, scope);
        }
        CteBinder tables = CteBinder.bind(query.with(), scope, false);
        return tables.around(withoutWith(query, scope.with(tables)));
    }

    /** Like {@link #nested}, for a reader that takes the values as they are. */
    static UnprojectedQuery rows(Query query, NameScope outer) {
        return nested(query, outer).resolved().computed();
    }

    /** Binds a query whose WITH clause the scope already holds. */
    static UnprojectedQuery withoutWith(Query query, NameScope scope) {
        if (query.body() instanceof Query.Select select) {
            return SelectBinder.bind(query, select, scope);
        }
        UnprojectedQuery rows = query.body() instanceof Query.ValuesList values
                ? values(values, scope.in(ClauseKind.VALUES))
                : SetOperationBinder.bind((Query.Combination) query.body(), scope);
        return finish(query, rows, scope);
    }

    /** Applies a query's ORDER BY and LIMIT to the rows of its VALUES or set operation. */
    static UnprojectedQuery finish(Query query, UnprojectedQuery rows, NameScope scope) {
        if (isBare(query)) {
            return rows;
        }
        boolean combined = query.body() instanceof Query.Combination;
        if (!query.locking().isEmpty()) {
            throw LockingClauseBinder.refusal(combined ? "UNION, INTERSECT or EXCEPT" : "VALUES");
        }
        NameScope result = scope.seeing(List.of(new RangeVariable(combined ? null : "*VALUES*", rows.fields())));
        for (SortBy item : combined ? query.orderBy() : List.<SortBy>of()) {
            if (!SelectList.isConstant(item.term())
                    && !rows.values().contains(result.in(ClauseKind.ORDER_BY).bind(item.term()))) {
                throw SqlState.FEATURE_NOT_SUPPORTED.error(
                        "the ORDER BY of a UNION, INTERSECT or EXCEPT takes only the names of result columns");
            }
        }
        return new SelectBinder(query, EVERYTHING, result, rows.input(), new LockingClauseBinder(List.of())).bind();
    }

    /** Whether no clause applies to the query's result as a whole. */
    static boolean isBare(Query query) {
        return query.orderBy().isEmpty()
                && query.limit() == null
                && query.offset() == null
                && query.locking().isEmpty();
    }

    /** Whether the query is just its body. */
    static boolean isPlain(Query query) {
        return isBare(query) && query.with().items().isEmpty();
    }

    static void requireSameLength(List<? extends List<?>> rows) {
        if (rows.stream().anyMatch(row -> row.size() != rows.get(0).size())) {
            throw SqlState.SYNTAX_ERROR.error("VALUES lists must all be the same length");
        }
    }

    private static UnprojectedQuery values(Query.ValuesList values, NameScope scope) {
        List<List<Expression>> rows = values.rows().stream().map(scope::fields).toList();
        requireSameLength(rows);
        List<Column> columns = new ArrayList<>();
        for (int index = 0; index < rows.get(0).size(); index++) {
            int position = index;
            SqlType type = TypeCoercions.commonType(
                    "VALUES", rows.stream().map(row -> row.get(position)).toList());
            rows.forEach(row -> row.set(position, CallBuilder.operand(row.get(position), type)));
            columns.add(new Column("column" + (index + 1), type));
        }
        return new UnprojectedQuery(
                new LeafRelation.Values(columns, rows),
                columns.stream().map(NamedValue::of).toList());
    }
}

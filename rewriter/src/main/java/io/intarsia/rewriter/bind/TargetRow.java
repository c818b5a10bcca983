package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.Query;
import java.util.List;
import java.util.Optional;

/**
 * One row of the table that a statement writes, under the name that the statement uses. A simple view of one table
 * is written through, as in PostgreSQL.
 *
 * @param range the columns that the name offers
 * @param visible whether the row is among those that the name stands for
 */
record TargetRow(LeafRelation.Scan scan, RangeVariable range, Expression visible) {
    /** A row with new columns. */
    static TargetRow of(FromItem.Named name, BindContext analysis) {
        Optional<View> expanded = TableResolver.viewToWrite(name, analysis.schema());
        return TableResolver.scan(name, analysis.schema())
                .filter(scan -> expanded.isEmpty())
                .map(scan -> new TargetRow(scan, TableResolver.range(name, scan), Expression.Literal.TRUE))
                .orElseGet(() -> {
                    View view = expanded.orElseGet(() -> TableResolver.view(name, analysis.schema()));
                    return ViewBinder.open(view, analysis, query -> through(name, view, query, analysis));
                });
    }

    private static TargetRow through(FromItem.Named name, View view, Query query, BindContext analysis) {
        if (!(query.body() instanceof Query.Select select)
                || !isSimple(query, select)
                || !(select.from().get(0) instanceof FromItem.Named table)) {
            throw notUpdatable(view);
        }
        TargetRow base = of(table, analysis);
        NameScope scope = NameScope.outermost(analysis).seeing(List.of(base.range()));
        UnprojectedQuery row = new UnprojectedQuery(
                base.scan(), new SelectList(select.targets(), scope.in(ClauseKind.SELECT)).result());
        if (!scope.block().isEmpty()) {
            throw notUpdatable(view);
        }
        if (row.values().stream().anyMatch(Expressions::hasQuery)) {
            throw SqlError.unsupported(
                    "writing to the view \"" + view.name() + "\", which has a subquery as a column,");
        }
        return new TargetRow(
                base.scan(),
                ViewBinder.range(name, view, row.resolved().fields()),
                Expressions.and(base.visible(), scope.condition(select.where(), ClauseKind.WHERE)));
    }

    private static boolean isSimple(Query query, Query.Select select) {
        return query.with().items().isEmpty()
                && query.limit() == null
                && query.offset() == null
                && !select.distinct()
                && select.groupBy().isEmpty()
                && select.having() == null
                && select.from().size() == 1;
    }

    private static SqlError notUpdatable(View view) {
        return SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error("cannot write to view \"" + view.name()
                + "\", which does more than select rows and columns of one table");
    }

    /** The table's column that a field is. */
    Optional<TableColumn> column(Expression value) {
        return value instanceof Column column
                ? Optional.ofNullable(scan.outputs().get(column))
                : Optional.empty();
    }
}

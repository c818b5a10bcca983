package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.TableColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes INSERT, UPDATE and DELETE for one table of a target. */
final class DmlWriter {
    private static final String ALIAS = "t0";

    private final RenderTarget target;
    private final Scan scan;
    private final ExpressionWriter expressions;
    private final RenderScope scope;

    DmlWriter(RenderTarget target, Scan scan) {
        this.target = target;
        this.scan = scan;
        this.expressions = new QueryWriter(target).expressions();
        Map<Column, String> columns = new HashMap<>();
        scan.outputs().forEach((column, source) -> columns.put(column, target.column(scan, ALIAS, source)));
        this.scope = RenderScope.EMPTY.with(columns);
    }

    String insert(Map<TableColumn, Expression> values, boolean overrides) {
        return "insert into " + target.table(scan)
                + values.keySet().stream()
                        .map(column -> target.name(scan, column))
                        .collect(Collectors.joining(", ", " (", ")"))
                + (overrides ? " overriding system value" : "")
                + " values (" + String.join(", ", expressions.writeAll(List.copyOf(values.values()), RenderScope.EMPTY))
                + ")";
    }

    String update(Map<TableColumn, Expression> values, Expression condition) {
        List<String> assignments = new ArrayList<>();
        values.forEach((column, value) ->
                assignments.add(target.name(scan, column) + " = " + expressions.write(value, scope)));
        return "update " + target.table(scan) + " " + ALIAS + " set " + String.join(", ", assignments)
                + where(condition);
    }

    String delete(Expression condition) {
        return "delete from " + target.table(scan) + " " + ALIAS + where(condition);
    }

    private String where(Expression condition) {
        return SelectBuilder.clause(" where ", expressions.conditions(condition, scope), " and ");
    }
}

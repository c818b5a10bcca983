package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.JoinKeys;
import io.intarsia.rewriter.localize.DomainAnalysis;
import io.intarsia.rewriter.schema.Statistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A guess at a relation's rows, and at the values in those of its columns about which something is known. */
record RowEstimate(double rows, Map<Column, Variety> columns) {
    private static final double UNKNOWN_DISTINCT = 200;

    /**
     * A column's values.
     *
     * @param distinct how many it could hold, however few rows are left after filters on other columns
     * @param tableRows the rows of the table that it comes from
     * @param divides whether different fragments hold different values
     */
    record Variety(double distinct, double tableRows, boolean divides, Optional<Statistics.Distribution> distribution) {
        Variety scaled(double share) {
            return new Variety(Math.max(1, distinct * share), tableRows, divides, Optional.empty());
        }

        Variety plus(Variety other) {
            return new Variety(
                    divides ? distinct + other.distinct : Math.max(distinct, other.distinct),
                    tableRows + other.tableRows,
                    divides,
                    Optional.empty());
        }
    }

    RowEstimate {
        rows = Math.max(1, Math.min(rows, 1e18));
    }

    static RowEstimate of(double rows) {
        return new RowEstimate(rows, Map.of());
    }

    static RowEstimate sum(List<RowEstimate> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        Map<Column, Variety> columns = new HashMap<>();
        parts.forEach(part -> part.columns.forEach((column, values) -> columns.merge(column, values, Variety::plus)));
        return new RowEstimate(parts.stream().mapToDouble(RowEstimate::rows).sum(), columns);
    }

    RowEstimate withRows(double newRows) {
        return new RowEstimate(newRows, columns);
    }

    Variety valuesOf(Expression expression) {
        Variety known = DomainAnalysis.uncast(expression) instanceof Column column ? columns.get(column) : null;
        return known != null ? known : new Variety(Math.min(rows, UNKNOWN_DISTINCT), rows, false, Optional.empty());
    }

    /** How many combinations of these keys could occur. */
    double keySpace(List<? extends Expression> keys) {
        double product = 1;
        double largestTable = 1;
        for (Expression key : keys) {
            Variety values = valuesOf(key);
            product *= values.distinct();
            largestTable = Math.max(largestTable, values.tableRows());
        }
        return Math.min(product, largestTable);
    }

    /** How many of them do occur. */
    double groups(List<? extends Expression> keys) {
        return Math.min(rows, keySpace(keys));
    }

    /** The rows of a join of this, as the left side, with another. */
    double joinedRows(Join.Kind kind, RowEstimate right, JoinKeys keys) {
        double leftSpace = keySpace(keys.left());
        double rightSpace = right.keySpace(keys.right());
        // Several keys are mostly one foreign key, whose combinations are those of the table that it refers to.
        double space = keys.left().size() > 1 ? Math.min(leftSpace, rightSpace) : Math.max(leftSpace, rightSpace);
        double residual = keys.residual().equals(Literal.TRUE) ? 1 : Selectivity.UNKNOWN;
        double inner = rows * right.rows / space * residual;
        double matched = Math.min(1, right.groups(keys.right()) / space) * residual;
        return switch (kind) {
            case INNER -> inner;
            case LEFT -> Math.max(inner, rows);
            case FULL -> Math.max(inner, Math.max(rows, right.rows));
            case SEMI -> rows * matched;
            case ANTI -> rows * Math.max(0.1, 1 - matched);
        };
    }
}

package io.intarsia.federation.execute;

import io.intarsia.error.SqlState;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.evaluate.Evaluator;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A query in an expression. It runs only when the expression needs it, within the row for which it is evaluated. */
final class SubqueryRows {
    private final Relation query;
    private final RowScope scope;
    private final ExecutionSlot<@Nullable Object[]> enclosing = new ExecutionSlot<>();
    private final Operator operator;

    SubqueryRows(Relation query, RowScope scope) {
        this.query = query;
        this.scope = scope;
        this.operator =
                scope.place().within(enclosing, scope.columns()).stoppingEarly().compile(query);
    }

    Rows open(@Nullable Object[] row, StatementExecution execution, long wanted) {
        enclosing.set(execution, row);
        return operator.open(execution, wanted);
    }

    boolean readsCurrentRow() {
        return !Collections.disjoint(Relations.outerColumns(query), scope.columns());
    }

    <T> SubqueryCache<T> newMemo(Consumer<T> disposal) {
        return new SubqueryCache<>(query, scope, disposal);
    }

    Evaluator asValue(Expression.Subquery subquery) {
        SubqueryCache<Optional<Object>> memo = newMemo(value -> {});
        return (row, environment) -> {
            StatementExecution execution = (StatementExecution) environment;
            return memo.get(row, execution, () -> Optional.ofNullable(value(subquery.use(), row, execution)))
                    .orElse(null);
        };
    }

    private @Nullable Object value(Expression.Subquery.Use use, @Nullable Object[] row, StatementExecution execution) {
        long wanted = switch (use) {
            case EXISTS -> 1;
            case SCALAR -> 2;
            case ARRAY -> Operator.ALL;
        };
        try (Rows rows = open(row, execution, wanted)) {
            return switch (use) {
                case EXISTS -> rows.next() != null;
                case SCALAR -> onlyValue(rows);
                case ARRAY -> rows.toList().stream().map(values -> values[0]).toList();
            };
        }
    }

    private static @Nullable Object onlyValue(Rows rows) {
        var first = rows.next();
        if (first != null && rows.next() != null) {
            throw SqlState.CARDINALITY_VIOLATION.error(
                    "more than one row returned by a subquery used as an expression");
        }
        return first == null ? null : first[0];
    }
}

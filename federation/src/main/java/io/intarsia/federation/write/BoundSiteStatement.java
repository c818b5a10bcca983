package io.intarsia.federation.write;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.xa.transaction.StatementIntent;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement for one site, and how its parameters follow from the arguments. It is thread-safe. */
final class BoundSiteStatement {
    private static final @Nullable Object[] NO_ROW = {};

    private final SiteSql sql;
    private final Evaluator[] values;
    private final int arrayLimit;

    BoundSiteStatement(SiteSql sql, WriteCompileContext compilation) {
        this.sql = sql;
        this.arrayLimit = compilation.schema().dialect(sql.site()).arrayLimit();
        this.values = sql.bindings().stream()
                .map(binding -> compilation.evaluator(((SiteSql.Value) binding).expression(), List.of()))
                .toArray(Evaluator[]::new);
    }

    SiteSql sql() {
        return sql;
    }

    @Nullable
    Object[] values(StatementExecution execution) {
        return ReturningProjection.evaluate(values, NO_ROW, execution);
    }

    boolean sendsArray() {
        return sql.bindings().stream().anyMatch(binding -> binding.type().element() != null);
    }

    /** Whether the site takes arrays as long as those among the values. */
    boolean fits(StatementExecution execution) {
        return Arrays.stream(values(execution))
                .noneMatch(value -> value instanceof List<?> elements && elements.size() > arrayLimit);
    }

    long update(StatementExecution execution) {
        return execution.client().update(sql, values(execution), StatementIntent.WRITE);
    }

    List<@Nullable Object[]> query(List<Column> columns, StatementIntent intent, StatementExecution execution) {
        return execution.client().query(sql, values(execution), columns, intent);
    }
}

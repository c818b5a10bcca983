package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.connector.Connector;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.transaction.StatementIntent;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call that the driver cannot compute. A site does, for any number of rows in one round trip. */
final class RemoteFunctionCall {
    private static final SiteSql.Binding COUNT = new SiteSql.Value(new Column("count", SqlType.INTEGER));
    /** Each argument travels as an array of text forms, which unlike an array of its type can hold arrays. */
    private static final SiteSql.Binding ARGUMENT = new SiteSql.Value(new Column("argument", SqlType.TEXT.array()));

    private final Expression.Call call;
    private final List<Column> result;
    private final boolean mayWrite;
    private final String site;
    private final String template;
    private volatile @Nullable SiteSql rendered;

    RemoteFunctionCall(Expression.Call call, OperatorContext place) {
        this.call = call;
        this.result = List.of(new Column(call.function().name(), call.type()));
        this.mayWrite = call.function().volatility() == ScalarFunction.Volatility.VOLATILE;
        List<String> able = call.function().sites();
        this.site = place.schema()
                .functionSite()
                .map(usual -> able.isEmpty() || able.contains(usual) ? usual : able.get(0))
                .orElseThrow(this::refusal);
        this.template = place.schema().dialect(site).template(call).orElseThrow(this::refusal);
        place.parts().add(this::declare);
    }

    /** For each row of arguments, a row of its result. */
    List<@Nullable Object[]> call(List<@Nullable Object[]> arguments, StatementExecution execution) {
        if (arguments.isEmpty()) {
            return List.of();
        }
        SiteSql sql = sql(execution);
        Object[] values = new Object[sql.bindings().size()];
        values[0] = (long) arguments.size();
        for (int index = 0; index < call.operands().size(); index++) {
            values[index + 1] = textForms(arguments, index, execution.clock().getZone());
        }
        return execution
                .client()
                .query(sql, values, result, mayWrite ? execution.intentOfVolatileCall() : StatementIntent.READ);
    }

    private List<@Nullable String> textForms(List<@Nullable Object[]> arguments, int index, ZoneId zone) {
        SqlType type = call.operands().get(index).type();
        return arguments.stream()
                .map(row -> row[index] == null ? null : TextForms.format(row[index], type, zone))
                .toList();
    }

    private void declare(FootprintCollector collector) {
        List<StatementFootprint.Copy> tables = FootprintCollector.copiesOf(sql(collector.execution()));
        collector.addQuery(site, tables, false);
        collector.askedLate();
        if (mayWrite && collector.execution().intentOfVolatileCall() == StatementIntent.WRITE) {
            collector.addWrites(tables);
        }
    }

    private SiteSql sql(StatementExecution execution) {
        SiteSql sql = rendered;
        if (sql == null) {
            String text = Connector.of(execution.sites().site(site))
                    .data()
                    .repeatedCall(
                            template,
                            call.operands().stream().map(Expression::type).toList())
                    .orElseThrow(this::refusal);
            List<SiteSql.Binding> bindings = new ArrayList<>(List.of(COUNT));
            bindings.addAll(Collections.nCopies(call.operands().size(), ARGUMENT));
            sql = new SiteSql(site, text, bindings, List.of(), mayWrite ? SiteSql.Effect.WRITE : SiteSql.Effect.READ);
            rendered = sql;
        }
        return sql;
    }

    private SqlError refusal() {
        return SqlState.FEATURE_NOT_SUPPORTED.error(
                "function " + call.function().name()
                        + " is not supported here: only a PostgreSQL site can compute it, and the federation has none that can");
    }
}

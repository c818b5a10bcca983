package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.dialect.Templates;
import io.intarsia.rewriter.function.ScalarFunction;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.TextForms;
import io.intarsia.rewriter.type.Types;
import io.intarsia.xa.isolation.Footprint;
import io.intarsia.xa.transaction.Intent;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call that the driver cannot compute. A PostgreSQL site does, for any number of rows in one round trip. */
final class SiteCall {
    private static final SiteSql.Binding COUNT = new SiteSql.Value(new Column("count", SqlType.INTEGER));
    /** Each argument travels as an array of text forms, which unlike an array of its type can hold arrays. */
    private static final SiteSql.Binding ARGUMENT = new SiteSql.Value(new Column("argument", SqlType.TEXT.array()));

    private final Expression.Call call;
    private final List<Column> result;
    private final boolean mayWrite;
    private final SiteSql sql;

    SiteCall(Expression.Call call, Place place) {
        this.call = call;
        this.result = List.of(new Column(call.function().name(), call.type()));
        this.mayWrite = call.function().volatility() == ScalarFunction.Volatility.VOLATILE;
        List<String> able = call.function().sites();
        String site = place.schema()
                .functionSite()
                .map(usual -> able.isEmpty() || able.contains(usual) ? usual : able.get(0))
                .orElseThrow(this::refusal);
        List<SiteSql.Binding> bindings = new ArrayList<>(List.of(COUNT));
        bindings.addAll(Collections.nCopies(call.operands().size(), ARGUMENT));
        String template = place.schema().dialect(site).template(call).orElseThrow(this::refusal);
        this.sql = new SiteSql(
                site, text(template), bindings, List.of(), mayWrite ? SiteSql.Effect.WRITE : SiteSql.Effect.READ);
        place.parts().add(this::declare);
    }

    /** For each row of arguments, a row of its result. */
    List<@Nullable Object[]> call(List<@Nullable Object[]> arguments, Execution execution) {
        if (arguments.isEmpty()) {
            return List.of();
        }
        Object[] values = new Object[sql.bindings().size()];
        values[0] = (long) arguments.size();
        for (int index = 0; index < call.operands().size(); index++) {
            values[index + 1] = textForms(arguments, index, execution.clock().getZone());
        }
        return execution.client().query(sql, values, result, mayWrite ? execution.intentOfVolatileCall() : Intent.READ);
    }

    private List<@Nullable String> textForms(List<@Nullable Object[]> arguments, int index, ZoneId zone) {
        SqlType type = call.operands().get(index).type();
        return arguments.stream()
                .map(row -> row[index] == null ? null : TextForms.format(row[index], type, zone))
                .toList();
    }

    private void declare(Survey survey) {
        List<Footprint.Copy> tables = Survey.copiesOf(sql);
        survey.addQuery(sql.site(), tables, false);
        survey.askedLate();
        if (mayWrite && survey.execution().intentOfVolatileCall() == Intent.WRITE) {
            survey.addWrites(tables);
        }
    }

    private String text(String template) {
        List<String> operands = new ArrayList<>();
        StringBuilder sources = new StringBuilder("generate_series(1, ?)");
        StringBuilder names = new StringBuilder("n");
        for (int index = 0; index < call.operands().size(); index++) {
            SqlType type = call.operands().get(index).type();
            String typeName = Types.sql(type.kind() == SqlType.Kind.UNKNOWN ? SqlType.TEXT : type);
            operands.add("cast(a" + index + " as " + typeName + ")");
            sources.append(", unnest(cast(? as text[]))");
            names.append(", a").append(index);
        }
        return "select " + Templates.fill(template, operands) + " from rows from (" + sources + ") as arguments("
                + names + ") order by n";
    }

    private SqlError refusal() {
        return SqlState.FEATURE_NOT_SUPPORTED.error(
                "function " + call.function().name()
                        + " is not supported here: only a PostgreSQL site can compute it, and the federation has none that can");
    }
}

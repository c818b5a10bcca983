package io.intarsia.rewriter.evaluate;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.Types;
import io.intarsia.testing.Servers;
import java.sql.Array;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** Computes expressions in the driver and in a PostgreSQL, and reports where their types, values or errors differ. */
final class Comparer implements AutoCloseable {
    private static final ZoneId ZONE = ZoneId.of("Europe/Rome");
    private static final String OUTCOME = """
            create function outcome(expression text) returns text language plpgsql as $$
            declare result text;
            begin
              execute 'select pg_typeof(v) || '' '' || case when v is null then ''null'' else concat(''<'', v, ''>'') end'
                || ' from (select ' || expression || ' as v offset 0) s' into result;
              return result;
            exception when others then return sqlstate;
            end $$""";

    private final Connection reference;

    Comparer() throws SQLException {
        reference = Servers.connect(Servers.newReference());
        try (Statement statement = reference.createStatement()) {
            statement.execute("set time zone '" + ZONE + "'");
            statement.execute(OUTCOME);
        }
    }

    /** A line for each expression with another outcome in the driver than in PostgreSQL. */
    List<String> differences(List<String> expressions) throws SQLException {
        List<String> expected = inPostgres(expressions);
        List<String> differences = new ArrayList<>();
        for (int index = 0; index < expressions.size(); index++) {
            String actual = inDriver(expressions.get(index));
            if (!actual.equals(expected.get(index))) {
                differences.add(expressions.get(index) + " gave " + actual + " for " + expected.get(index));
            }
        }
        return differences;
    }

    /** The type and the text of the value, or the SQLState. */
    static String inDriver(String sql) {
        Schema schema = new EmptySchema(Collation.CODE_POINT);
        try {
            Relation.Project query = (Relation.Project) Binder.bind(Parser.command("select " + sql), List.of(), schema)
                    .body();
            Expression expression = query.outputs().values().iterator().next();
            Object value = new ExpressionCompiler(EvaluationScope.of(List.of()), schema.collation())
                    .compile(expression)
                    .evaluate(new Object[0], ConstantEvaluator.environment(List.of(), Clock.system(ZONE)));
            return Types.baseName(expression.type())
                    + (value == null ? " null" : " <" + TextForms.format(value, expression.type(), ZONE) + ">");
        } catch (SqlError error) {
            return error.code();
        } catch (RuntimeException fault) {
            return fault + " at " + fault.getStackTrace()[0];
        }
    }

    private List<String> inPostgres(List<String> expressions) throws SQLException {
        try (PreparedStatement statement =
                reference.prepareStatement("select array(select outcome(e) from unnest(?) e)")) {
            statement.setArray(1, reference.createArrayOf("text", expressions.toArray()));
            ResultSet result = statement.executeQuery();
            result.next();
            Array outcomes = result.getArray(1);
            return List.of((String[]) outcomes.getArray());
        }
    }

    @Override
    public void close() throws SQLException {
        reference.close();
    }
}

package io.intarsia.postgresql.catalog;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.catalog.FunctionCatalog;
import io.intarsia.federation.catalog.TypeNameParser;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.ScalarFunction.Volatility;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.sql.Connection;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Has PostgreSQL describe a prepared call, and looks in {@code pg_proc} for what it may have chosen. */
final class PostgresFunctions implements FunctionCatalog {
    private static final String OVERLOADS = """
            select p.prokind = 'f' and not p.proretset, p.provolatile, p.proisstrict,
                   case when p.oid >= 16384 then 'function ' || p.oid::regprocedure else '' end, md5(concat(p.prosrc, p.prosqlbody)),
                   array_to_string(p.proargtypes::oid[], ' ') = array_to_string(?::text[]::regtype[]::oid[], ' ')
            from pg_proc p
            where p.prorettype in (?::regtype, 'anyelement'::regtype, 'anyarray'::regtype, 'anycompatible'::regtype,
                     'anycompatiblearray'::regtype, 'anyrange'::regtype, 'anymultirange'::regtype, 'anyenum'::regtype, 'record'::regtype)
              and ((p.proname = ? and pg_function_is_visible(p.oid)) or p.oid in (select oprcode from pg_operator where oprname = ?))
              and ? between p.pronargs - p.pronargdefaults and case p.provariadic when 0 then p.pronargs else 100 end""";

    @Override
    public CallTypes describe(
            Connection connection, String name, List<SqlType> arguments, UnaryOperator<SqlType> withLabels)
            throws SQLException {
        List<SqlType> parameters = new ArrayList<>(arguments);
        try (PreparedStatement call = connection.prepareStatement("select " + call(name, arguments))) {
            ParameterMetaData described = call.getParameterMetaData();
            for (int index = 0; index < parameters.size(); index++) {
                if (parameters.get(index).kind() == SqlType.Kind.UNKNOWN) {
                    parameters.set(index, withLabels.apply(type(described.getParameterTypeName(index + 1))));
                }
            }
            SqlType result = type(requireNonNull(call.getMetaData()).getColumnTypeName(1));
            return new CallTypes(parameters, withLabels.apply(result));
        }
    }

    private static String call(String name, List<SqlType> arguments) {
        List<String> operands = arguments.stream()
                .map(type ->
                        type.kind() == SqlType.Kind.UNKNOWN ? "(?)" : "(?::" + Types.sql(type.withoutModifiers()) + ")")
                .toList();
        if (!ScalarFunction.isOperator(name)) {
            return SqlText.quote(name) + "(" + String.join(", ", operands) + ")";
        }
        String operator = " " + name.replace("?", "??") + " ";
        return operands.size() == 1 ? operator + operands.get(0) : String.join(operator, operands);
    }

    /** Reads pgjdbc's name of a type. */
    private static SqlType type(String name) {
        String bare = name.substring(name.lastIndexOf('.') + 1).replace("\"", "");
        SqlType element = TypeNameParser.parse(SqlText.quote(bare.startsWith("_") ? bare.substring(1) : bare));
        return bare.startsWith("_") ? element.array() : element;
    }

    /** One that takes just the call's types wins over all others. */
    @Override
    public List<Overload> overloads(Connection connection, String name, CallTypes call) throws SQLException {
        List<Overload> exact = new ArrayList<>();
        List<Overload> others = new ArrayList<>();
        RowReader reader = row -> (row.getBoolean(6) ? exact : others)
                .add(new Overload(
                        row.getBoolean(1),
                        volatility(row.getString(2)),
                        row.getBoolean(3),
                        row.getString(4),
                        row.getString(5)));
        String[] types = call.parameters().stream().map(Types::sql).toArray(String[]::new);
        reader.readAll(connection, OVERLOADS, types, Types.sql(call.result()), name, name, types.length);
        return exact.isEmpty() ? others : exact;
    }

    private static Volatility volatility(String code) {
        return code.equals("i") ? Volatility.IMMUTABLE : code.equals("s") ? Volatility.STABLE : Volatility.VOLATILE;
    }
}

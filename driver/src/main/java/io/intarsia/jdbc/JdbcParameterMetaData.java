package io.intarsia.jdbc;

import io.intarsia.sql.type.SqlType;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** The types of a statement's parameters. As in PostgreSQL, they have no modifiers. */
final class JdbcParameterMetaData extends SelfWrapper implements ParameterMetaData {
    private final List<SqlType> types;

    JdbcParameterMetaData(List<SqlType> types) {
        this.types = types;
    }

    @Override
    public int getParameterCount() {
        return types.size();
    }

    @Override
    public int getParameterType(int number) throws SQLException {
        return facts(number).code();
    }

    @Override
    public String getParameterTypeName(int number) throws SQLException {
        return facts(number).name();
    }

    @Override
    public String getParameterClassName(int number) throws SQLException {
        return facts(number).javaClass().getName();
    }

    @Override
    public boolean isSigned(int number) throws SQLException {
        return facts(number).isSigned();
    }

    @Override
    public int getPrecision(int number) throws SQLException {
        return forAny(number, 0);
    }

    @Override
    public int getScale(int number) throws SQLException {
        return forAny(number, 0);
    }

    @Override
    public int isNullable(int number) throws SQLException {
        return forAny(number, parameterNullableUnknown);
    }

    @Override
    public int getParameterMode(int number) throws SQLException {
        return forAny(number, parameterModeIn);
    }

    private JdbcTypeInfo facts(int number) throws SQLException {
        return new JdbcTypeInfo(types.get(SqlExceptions.index(number, types.size(), "parameter")));
    }

    private int forAny(int number, int answer) throws SQLException {
        SqlExceptions.index(number, types.size(), "parameter");
        return answer;
    }
}

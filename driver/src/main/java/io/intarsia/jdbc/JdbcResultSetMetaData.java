package io.intarsia.jdbc;

import io.intarsia.federation.session.ResultColumns;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;

/** The columns of a result. */
final class JdbcResultSetMetaData extends SelfWrapper implements ResultSetMetaData {
    private final ResultColumns heading;

    JdbcResultSetMetaData(ResultColumns heading) {
        this.heading = heading;
    }

    @Override
    public int getColumnCount() {
        return heading.size();
    }

    @Override
    public String getColumnLabel(int column) throws SQLException {
        return field(column).label();
    }

    /** The label, as in pgjdbc. */
    @Override
    public String getColumnName(int column) throws SQLException {
        return getColumnLabel(column);
    }

    @Override
    public String getTableName(int column) throws SQLException {
        return field(column).origin().map(origin -> origin.table().name()).orElse("");
    }

    @Override
    public String getSchemaName(int column) throws SQLException {
        return forAny(column, "");
    }

    @Override
    public String getCatalogName(int column) throws SQLException {
        return forAny(column, "");
    }

    @Override
    public int getColumnType(int column) throws SQLException {
        return facts(column).code();
    }

    @Override
    public String getColumnTypeName(int column) throws SQLException {
        return isAutoIncrement(column)
                ? facts(column).serialName()
                : facts(column).name();
    }

    @Override
    public String getColumnClassName(int column) throws SQLException {
        return facts(column).javaClass().getName();
    }

    @Override
    public int getColumnDisplaySize(int column) throws SQLException {
        return facts(column).displaySize();
    }

    @Override
    public int getPrecision(int column) throws SQLException {
        return facts(column).precision();
    }

    @Override
    public int getScale(int column) throws SQLException {
        return facts(column).scale();
    }

    @Override
    public boolean isSigned(int column) throws SQLException {
        return facts(column).isSigned();
    }

    @Override
    public boolean isCaseSensitive(int column) throws SQLException {
        return facts(column).isCaseSensitive();
    }

    @Override
    public boolean isCurrency(int column) throws SQLException {
        return facts(column).name().equals("money");
    }

    @Override
    public boolean isAutoIncrement(int column) throws SQLException {
        return field(column)
                .origin()
                .flatMap(origin -> origin.column().fill())
                .filter(fill -> Expressions.anyNode(
                        fill,
                        node -> node instanceof Expression.Call call
                                && call.function().name().equals("nextval")))
                .isPresent();
    }

    @Override
    public int isNullable(int column) throws SQLException {
        return field(column)
                .origin()
                .map(origin -> origin.column().nullable() ? columnNullable : columnNoNulls)
                .orElse(columnNullableUnknown);
    }

    @Override
    public boolean isSearchable(int column) throws SQLException {
        return forAny(column, true);
    }

    @Override
    public boolean isReadOnly(int column) throws SQLException {
        return forAny(column, false);
    }

    @Override
    public boolean isWritable(int column) throws SQLException {
        return forAny(column, true);
    }

    @Override
    public boolean isDefinitelyWritable(int column) throws SQLException {
        return forAny(column, false);
    }

    private ResultColumns.Field field(int column) throws SQLException {
        return heading.field(SqlExceptions.index(column, heading.size(), "column"));
    }

    private JdbcTypeInfo facts(int column) throws SQLException {
        return new JdbcTypeInfo(field(column).type());
    }

    private <T> T forAny(int column, T answer) throws SQLException {
        SqlExceptions.index(column, heading.size(), "column");
        return answer;
    }
}

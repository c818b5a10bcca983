package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.ResultColumns;
import io.intarsia.sql.type.Argument;
import io.intarsia.sql.type.SqlType;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An array value, held whole. */
final class JdbcArray implements Array {
    private final JdbcConnection connection;
    private final SqlType type;
    private final SqlType element;
    private final List<?> items;

    JdbcArray(JdbcConnection connection, SqlType type, List<?> items) {
        this.connection = connection;
        this.type = type;
        this.element = Objects.requireNonNull(type.element());
        this.items = items;
    }

    Argument argument() {
        return new Argument(type.withoutModifiers(), items);
    }

    @Override
    public String getBaseTypeName() {
        return element.name();
    }

    @Override
    public int getBaseType() {
        return new JdbcTypeInfo(element).code();
    }

    @Override
    public Object getArray() throws SQLException {
        return getArray(1, 0);
    }

    @Override
    public Object getArray(Map<String, Class<?>> types) throws SQLException {
        return getArray(1, 0, types);
    }

    @Override
    public Object getArray(long first, int count, Map<String, Class<?>> types) throws SQLException {
        ColumnValues.requireNoMapping(types);
        return getArray(first, count);
    }

    @Override
    public Object getArray(long first, int count) throws SQLException {
        return javaArray(slice(first, count));
    }

    @Override
    public ResultSet getResultSet() throws SQLException {
        return getResultSet(1, 0);
    }

    @Override
    public ResultSet getResultSet(Map<String, Class<?>> types) throws SQLException {
        return getResultSet(1, 0, types);
    }

    @Override
    public ResultSet getResultSet(long first, int count, Map<String, Class<?>> types) throws SQLException {
        ColumnValues.requireNoMapping(types);
        return getResultSet(first, count);
    }

    @Override
    public ResultSet getResultSet(long first, int count) throws SQLException {
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (Object item : slice(first, count)) {
            rows.add(new Object[] {first + rows.size(), item});
        }
        ResultColumns heading = new ResultColumns(List.of(
                ResultColumns.Field.computed("INDEX", SqlType.INTEGER),
                ResultColumns.Field.computed("VALUE", isNested(items) ? type : element)));
        return JdbcResultSet.of(connection, heading, rows);
    }

    @Override
    public void free() {}

    @Override
    public String toString() {
        return connection.columnValues().text(items, type);
    }

    /** As in pgjdbc, a count of 0 means all. */
    private List<?> slice(long first, int count) throws SQLException {
        long end = first - 1 + (count == 0 ? items.size() : count);
        if (first < 1 || count < 0 || end > items.size()) {
            throw SqlExceptions.of(
                    SqlState.DATA_EXCEPTION, "the array has " + items.size() + " elements, numbered from 1");
        }
        return items.subList((int) first - 1, (int) end);
    }

    private Object javaArray(List<?> values) throws SQLException {
        Class<?> leaf = leafClass();
        Object[] array = (Object[]) java.lang.reflect.Array.newInstance(componentClass(values, leaf), values.size());
        ColumnValues converter = connection.columnValues();
        for (int i = 0; i < array.length; i++) {
            Object value = values.get(i);
            if (value instanceof List<?> nested) {
                array[i] = javaArray(nested);
            } else if (value != null) {
                array[i] =
                        leaf == String.class ? converter.text(value, element) : converter.object(value, element, leaf);
            }
        }
        return array;
    }

    private Class<?> leafClass() {
        return switch (element.kind()) {
            case SMALLINT -> Short.class;
            case JSON, JSONB -> String.class;
            case INTERVAL, OTHER -> Object.class;
            default -> new JdbcTypeInfo(element).javaClass();
        };
    }

    private static Class<?> componentClass(List<?> values, Class<?> leaf) {
        return isNested(values) ? componentClass((List<?>) values.get(0), leaf).arrayType() : leaf;
    }

    private static boolean isNested(List<?> values) {
        return !values.isEmpty() && values.get(0) instanceof List;
    }
}

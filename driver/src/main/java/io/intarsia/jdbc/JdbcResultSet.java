package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.ResultColumns;
import io.intarsia.federation.session.ResultCursor;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.jspecify.annotations.Nullable;

/** The getters of a result set, by column number. */
final class JdbcResultSet extends NavigableResultSet {
    private final ColumnValues values;
    private final int maxFieldSize;
    private boolean wasNull;

    JdbcResultSet(RunningStatement statement, ResultCursor cursor, long maxRows) throws SQLException {
        super(statement, cursor, maxRows);
        this.values = statement.connection.columnValues();
        this.maxFieldSize = statement.getMaxFieldSize();
    }

    /** A scrollable result over rows that the driver has made itself. */
    static JdbcResultSet of(JdbcConnection connection, ResultColumns heading, List<@Nullable Object[]> rows)
            throws SQLException {
        JdbcStatement statement =
                connection.plain(new StatementFactory.ResultKind(TYPE_SCROLL_INSENSITIVE, HOLD_CURSORS_OVER_COMMIT));
        return new JdbcResultSet(statement, ResultCursor.of(heading, rows), 0);
    }

    @Override
    public void close() throws SQLException {
        release();
        statement.resultClosed(this);
    }

    @Override
    public boolean wasNull() throws SQLException {
        requireOpen();
        return wasNull;
    }

    @Override
    public @Nullable String getString(int column) throws SQLException {
        Object value = value(column);
        if (value == null) {
            return null;
        }
        String text = values.text(value, type(column));
        return isCut(column, text.length()) ? text.substring(0, maxFieldSize) : text;
    }

    @Override
    public boolean getBoolean(int column) throws SQLException {
        Object value = value(column);
        return value != null && values.truth(value, type(column));
    }

    @Override
    public byte getByte(int column) throws SQLException {
        return (byte) whole(column, Byte.SIZE);
    }

    @Override
    public short getShort(int column) throws SQLException {
        return (short) whole(column, Short.SIZE);
    }

    @Override
    public int getInt(int column) throws SQLException {
        return (int) whole(column, Integer.SIZE);
    }

    @Override
    public long getLong(int column) throws SQLException {
        return whole(column, Long.SIZE);
    }

    @Override
    public float getFloat(int column) throws SQLException {
        return value(column) instanceof Float single ? single : (float) getDouble(column);
    }

    @Override
    public double getDouble(int column) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : values.fraction(value, type(column));
    }

    @Override
    public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        Object value = value(column);
        return value == null ? null : values.decimal(value, type(column));
    }

    @Override
    @Deprecated
    public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        BigDecimal value = getBigDecimal(column);
        return value == null ? null : value.setScale(scale, RoundingMode.HALF_EVEN);
    }

    @Override
    public byte @Nullable [] getBytes(int column) throws SQLException {
        Object value = value(column);
        if (value == null) {
            return null;
        }
        byte[] bytes = values.bytes(value, type(column));
        return isCut(column, bytes.length) ? Arrays.copyOf(bytes, maxFieldSize) : bytes;
    }

    @Override
    public @Nullable Date getDate(int column) throws SQLException {
        return getDate(column, null);
    }

    @Override
    public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = value(column);
        return value == null ? null : values.date(value, type(column), calendar);
    }

    @Override
    public @Nullable Time getTime(int column) throws SQLException {
        return getTime(column, null);
    }

    @Override
    public @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = value(column);
        return value == null ? null : values.time(value, type(column), calendar);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return getTimestamp(column, null);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = value(column);
        return value == null ? null : values.timestamp(value, type(column), calendar);
    }

    @Override
    public @Nullable Object getObject(int column) throws SQLException {
        Object value = value(column);
        if (value instanceof String && type(column).isText()) {
            return getString(column);
        }
        return value == null ? null : value instanceof List ? getArray(column) : values.object(value, type(column));
    }

    @Override
    public @Nullable Object getObject(int column, @Nullable Map<String, Class<?>> types) throws SQLException {
        ColumnValues.requireNoMapping(types);
        return getObject(column);
    }

    @Override
    public <T> @Nullable T getObject(int column, @Nullable Class<T> wanted) throws SQLException {
        if (wanted == null) {
            throw SqlExceptions.of(SqlState.INVALID_PARAMETER_VALUE, "getObject needs a class");
        }
        Object value = value(column);
        if (value == null) {
            return null;
        }
        Object converted = converted(column, value, wanted);
        if (!wanted.isInstance(converted)) {
            SqlState state = wanted.getPackageName().equals("java.time")
                    ? SqlState.INCOMPATIBLE_TYPES
                    : SqlState.INVALID_PARAMETER_VALUE;
            throw SqlExceptions.of(state, "cannot convert type " + type(column).name() + " to " + wanted.getTypeName());
        }
        return wanted.cast(converted);
    }

    private @Nullable Object converted(int column, Object value, Class<?> wanted) throws SQLException {
        if (value instanceof List<?> items) {
            Array array = new JdbcArray(statement.connection, type(column), items);
            return wanted.isArray() ? array.getArray() : array;
        } else if (wanted == Blob.class && (value instanceof byte[] || namesLargeObject(column))) {
            return getBlob(column);
        }
        return wanted == Clob.class && (type(column).isText() || namesLargeObject(column))
                ? getClob(column)
                : values.object(value, type(column), wanted);
    }

    @Override
    public @Nullable Array getArray(int column) throws SQLException {
        return getObject(column, Array.class);
    }

    @Override
    public @Nullable InputStream getBinaryStream(int column) throws SQLException {
        byte[] bytes = getBytes(column);
        return bytes == null ? null : new ByteArrayInputStream(bytes);
    }

    @Override
    public @Nullable InputStream getAsciiStream(int column) throws SQLException {
        String text = getString(column);
        return text == null ? null : new ByteArrayInputStream(text.getBytes(StandardCharsets.US_ASCII));
    }

    @Override
    public @Nullable Reader getCharacterStream(int column) throws SQLException {
        String text = getString(column);
        return text == null ? null : new StringReader(text);
    }

    @Override
    public @Nullable Blob getBlob(int column) throws SQLException {
        byte[] bytes = getBytes(column);
        if (bytes == null) {
            return null;
        }
        requireContent(column);
        return new SerialBlob(bytes);
    }

    @Override
    public @Nullable Clob getClob(int column) throws SQLException {
        String text = getString(column);
        if (text == null) {
            return null;
        }
        requireContent(column);
        return new SerialClob(text.toCharArray());
    }

    /** To pgjdbc a number names a large object, which lies at one site, and is not its content. */
    private void requireContent(int column) throws SQLException {
        if (namesLargeObject(column)) {
            throw new SQLFeatureNotSupportedException(
                    "column " + column
                            + " holds the number of a large object, and large objects are not supported; keep the content in a bytea or text column, into which lo_get() copies it at the site",
                    SqlState.FEATURE_NOT_SUPPORTED.code());
        }
    }

    private boolean namesLargeObject(int column) throws SQLException {
        return Types.isLargeObject(type(column)) || Types.isNumber(type(column));
    }

    @Override
    public @Nullable String getNString(int column) throws SQLException {
        return getString(column);
    }

    @Override
    public @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return getCharacterStream(column);
    }

    @Override
    @Deprecated
    public InputStream getUnicodeStream(int column) throws SQLException {
        throw SqlExceptions.unsupported("getUnicodeStream");
    }

    @Override
    public NClob getNClob(int column) throws SQLException {
        throw SqlExceptions.unsupported("NClob");
    }

    @Override
    public Ref getRef(int column) throws SQLException {
        throw SqlExceptions.unsupported("Ref");
    }

    @Override
    public RowId getRowId(int column) throws SQLException {
        throw SqlExceptions.unsupported("RowId");
    }

    @Override
    public SQLXML getSQLXML(int column) throws SQLException {
        throw SqlExceptions.unsupported("SQLXML");
    }

    @Override
    public URL getURL(int column) throws SQLException {
        throw SqlExceptions.unsupported("a URL value");
    }

    private long whole(int column, int bits) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : values.whole(value, type(column), bits);
    }

    private @Nullable Object value(int column) throws SQLException {
        Object value = currentRow()[SqlExceptions.index(column, heading.size(), "column")];
        wasNull = value == null;
        return value;
    }

    private SqlType type(int column) {
        return heading.field(column - 1).type();
    }

    private boolean isCut(int column, int length) {
        return maxFieldSize > 0
                && length > maxFieldSize
                && (type(column).isText() || type(column).kind() == SqlType.Kind.BYTEA);
    }
}

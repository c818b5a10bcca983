package io.intarsia.jdbc;

import io.intarsia.federation.session.Session;
import io.intarsia.sql.type.Argument;
import io.intarsia.sql.type.SqlType;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** The setters of a prepared statement. Streams and large objects are read at once, so every copy gets them whole. */
abstract class ParameterSetters extends JdbcStatement implements PreparedStatement {
    private static final long TO_THE_END = -1;

    private final ParameterValues values;

    ParameterSetters(JdbcConnection connection, StatementFactory.ResultKind resultKind) {
        super(connection, resultKind);
        values = connection.parameterValues();
    }

    abstract void set(int number, Argument argument) throws SQLException;

    @Override
    public void setNull(int number, int type) throws SQLException {
        set(number, new Argument(values.typeOf(type), null));
    }

    @Override
    public void setNull(int number, int type, @Nullable String typeName) throws SQLException {
        Session session = connection.session();
        set(
                number,
                new Argument(
                        typeName == null ? values.typeOf(type) : SqlExceptions.call(() -> session.type(typeName)),
                        null));
    }

    @Override
    public void setBoolean(int number, boolean value) throws SQLException {
        set(number, new Argument(SqlType.BOOLEAN, value));
    }

    @Override
    public void setByte(int number, byte value) throws SQLException {
        setShort(number, value);
    }

    @Override
    public void setShort(int number, short value) throws SQLException {
        set(number, new Argument(SqlType.SMALLINT, (long) value));
    }

    @Override
    public void setInt(int number, int value) throws SQLException {
        set(number, new Argument(SqlType.INTEGER, (long) value));
    }

    @Override
    public void setLong(int number, long value) throws SQLException {
        set(number, new Argument(SqlType.BIGINT, value));
    }

    @Override
    public void setFloat(int number, float value) throws SQLException {
        set(number, new Argument(SqlType.REAL, value));
    }

    @Override
    public void setDouble(int number, double value) throws SQLException {
        set(number, new Argument(SqlType.DOUBLE, value));
    }

    @Override
    public void setBigDecimal(int number, @Nullable BigDecimal value) throws SQLException {
        set(number, ParameterValues.numeric(value));
    }

    @Override
    public void setString(int number, @Nullable String value) throws SQLException {
        set(number, values.string(value));
    }

    @Override
    public void setNString(int number, @Nullable String value) throws SQLException {
        setString(number, value);
    }

    @Override
    public void setBytes(int number, byte @Nullable [] value) throws SQLException {
        set(number, new Argument(SqlType.BYTEA, value == null ? null : value.clone()));
    }

    @Override
    public void setDate(int number, @Nullable Date value) throws SQLException {
        setDate(number, value, null);
    }

    @Override
    public void setDate(int number, @Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        set(number, value == null ? new Argument(SqlType.DATE, null) : values.moment(value, calendar));
    }

    @Override
    public void setTime(int number, @Nullable Time value) throws SQLException {
        setTime(number, value, null);
    }

    @Override
    public void setTime(int number, @Nullable Time value, @Nullable Calendar calendar) throws SQLException {
        set(number, values.moment(value, calendar));
    }

    @Override
    public void setTimestamp(int number, @Nullable Timestamp value) throws SQLException {
        setTimestamp(number, value, null);
    }

    @Override
    public void setTimestamp(int number, @Nullable Timestamp value, @Nullable Calendar calendar) throws SQLException {
        set(number, values.moment(value, calendar));
    }

    @Override
    public void setObject(int number, @Nullable Object value) throws SQLException {
        set(number, values.of(value));
    }

    @Override
    public void setObject(int number, @Nullable Object value, int type) throws SQLException {
        setObject(number, value, type, -1);
    }

    @Override
    public void setObject(int number, @Nullable Object value, int type, int scale) throws SQLException {
        set(number, values.of(value, type, scale));
    }

    @Override
    public void setObject(int number, @Nullable Object value, SQLType type) throws SQLException {
        setObject(number, value, type, -1);
    }

    @Override
    public void setObject(int number, @Nullable Object value, SQLType type, int scale) throws SQLException {
        setObject(number, value, type instanceof JDBCType ? type.getVendorTypeNumber() : Types.OTHER, scale);
    }

    @Override
    public void setArray(int number, @Nullable Array value) throws SQLException {
        setObject(number, value);
    }

    @Override
    public void setBinaryStream(int number, @Nullable InputStream value) throws SQLException {
        set(number, new Argument(SqlType.BYTEA, ParameterStreams.bytes(value, TO_THE_END)));
    }

    @Override
    public void setBinaryStream(int number, @Nullable InputStream value, int length) throws SQLException {
        setBinaryStream(number, value, (long) length);
    }

    @Override
    public void setBinaryStream(int number, @Nullable InputStream value, long length) throws SQLException {
        SqlExceptions.requireNotNegative(length, "a stream's length");
        set(number, new Argument(SqlType.BYTEA, ParameterStreams.bytes(value, length)));
    }

    @Override
    public void setBlob(int number, @Nullable Blob value) throws SQLException {
        setBinaryStream(number, value == null ? null : value.getBinaryStream());
    }

    @Override
    public void setBlob(int number, @Nullable InputStream value) throws SQLException {
        setBinaryStream(number, value);
    }

    @Override
    public void setBlob(int number, @Nullable InputStream value, long length) throws SQLException {
        setBinaryStream(number, value, length);
    }

    @Override
    public void setCharacterStream(int number, @Nullable Reader value) throws SQLException {
        setString(number, ParameterStreams.text(value, TO_THE_END));
    }

    @Override
    public void setCharacterStream(int number, @Nullable Reader value, int length) throws SQLException {
        setCharacterStream(number, value, (long) length);
    }

    @Override
    public void setCharacterStream(int number, @Nullable Reader value, long length) throws SQLException {
        SqlExceptions.requireNotNegative(length, "a stream's length");
        setString(number, ParameterStreams.text(value, length));
    }

    @Override
    public void setNCharacterStream(int number, @Nullable Reader value) throws SQLException {
        setCharacterStream(number, value);
    }

    @Override
    public void setNCharacterStream(int number, @Nullable Reader value, long length) throws SQLException {
        setCharacterStream(number, value, length);
    }

    @Override
    public void setAsciiStream(int number, @Nullable InputStream value) throws SQLException {
        setCharacterStream(number, ParameterStreams.ascii(value));
    }

    @Override
    public void setAsciiStream(int number, @Nullable InputStream value, int length) throws SQLException {
        setCharacterStream(number, ParameterStreams.ascii(value), length);
    }

    @Override
    public void setAsciiStream(int number, @Nullable InputStream value, long length) throws SQLException {
        setCharacterStream(number, ParameterStreams.ascii(value), length);
    }

    @Override
    public void setClob(int number, @Nullable Clob value) throws SQLException {
        setClob(number, value == null ? null : value.getCharacterStream());
    }

    @Override
    public void setClob(int number, @Nullable Reader value) throws SQLException {
        setClob(number, value, TO_THE_END);
    }

    @Override
    public void setClob(int number, @Nullable Reader value, long length) throws SQLException {
        set(number, ParameterValues.clob(ParameterStreams.text(value, length)));
    }

    @Override
    public void setNClob(int number, @Nullable NClob value) throws SQLException {
        setClob(number, value);
    }

    @Override
    public void setNClob(int number, @Nullable Reader value) throws SQLException {
        setClob(number, value);
    }

    @Override
    public void setNClob(int number, @Nullable Reader value, long length) throws SQLException {
        setClob(number, value, length);
    }

    @Override
    @Deprecated
    public void setUnicodeStream(int number, InputStream value, int length) throws SQLException {
        throw SqlExceptions.unsupported("setUnicodeStream");
    }

    @Override
    public void setRef(int number, Ref value) throws SQLException {
        throw SqlExceptions.unsupported("Ref");
    }

    @Override
    public void setURL(int number, URL value) throws SQLException {
        throw SqlExceptions.unsupported("a URL value");
    }

    @Override
    public void setRowId(int number, RowId value) throws SQLException {
        throw SqlExceptions.unsupported("RowId");
    }

    @Override
    public void setSQLXML(int number, SQLXML value) throws SQLException {
        throw SqlExceptions.unsupported("SQLXML");
    }
}

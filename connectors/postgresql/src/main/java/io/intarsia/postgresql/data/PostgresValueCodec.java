package io.intarsia.postgresql.data;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.site.ValueCodec;
import io.intarsia.sql.type.SqlType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGStatement;

/** Values through pgjdbc. What it has no Java class for travels as text, whose type the site infers. */
final class PostgresValueCodec extends ValueCodec {
    @Override
    public boolean storesAsText(SqlType type) {
        return false;
    }

    @Override
    protected void planEachRun(PreparedStatement statement) throws SQLException {
        statement.unwrap(PGStatement.class).setPrepareThreshold(0);
    }

    @Override
    protected int wholeAnswer() {
        return 0;
    }

    /** The type that a value would have, since pgjdbc prepares a statement anew when a parameter's type changes. */
    @Override
    protected int nullCode(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN -> Types.BOOLEAN;
            case SMALLINT -> Types.SMALLINT;
            case INTEGER -> Types.INTEGER;
            case BIGINT -> Types.BIGINT;
            case NUMERIC -> Types.NUMERIC;
            case REAL -> Types.REAL;
            case DOUBLE -> Types.DOUBLE;
            case TEXT, VARCHAR -> Types.VARCHAR;
            case BYTEA -> Types.BINARY;
            default -> Types.OTHER;
        };
    }

    @Override
    protected void bindSpecial(PreparedStatement statement, int index, SqlType type, Object value) throws SQLException {
        Object binary = value instanceof List<?> elements
                ? binaryArray(elements, requireNonNull(type.element()))
                : value instanceof UUID ? value : null;
        if (binary != null) {
            statement.setObject(index, binary);
        } else {
            statement.setObject(index, format(value, type), Types.OTHER);
        }
    }

    @Override
    protected @Nullable Object readInterval(ResultSet rows, int index, SqlType type) throws SQLException {
        return parse(rows.getString(index), type);
    }

    @Override
    protected @Nullable Object readArray(ResultSet rows, int index, SqlType type) throws SQLException {
        return parse(rows.getString(index), type);
    }

    /** A Java array that pgjdbc sends in binary, if there is one for these elements. */
    private static Object @Nullable [] binaryArray(List<?> elements, SqlType type) {
        if (elements.isEmpty() || elements.get(0) instanceof List) {
            return null;
        }
        return switch (type.kind()) {
            case SMALLINT ->
                elements.stream()
                        .map(element -> element == null ? null : ((Long) element).shortValue())
                        .toArray(Short[]::new);
            case INTEGER ->
                elements.stream()
                        .map(element -> element == null ? null : ((Long) element).intValue())
                        .toArray(Integer[]::new);
            case BIGINT -> elements.toArray(new Long[0]);
            case REAL -> elements.toArray(new Float[0]);
            case DOUBLE -> elements.toArray(new Double[0]);
            case TEXT, VARCHAR -> elements.toArray(new String[0]);
            case BYTEA -> elements.toArray(new byte[0][]);
            default -> null;
        };
    }
}

package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Reads the streams that are given as parameters. A negative length means all that there is. */
final class ParameterStreams {
    /** PostgreSQL's limit for one value. */
    private static final int LONGEST = 1 << 30;

    private ParameterStreams() {}

    static byte @Nullable [] bytes(@Nullable InputStream stream, long length) throws SQLException {
        if (stream == null) {
            return null;
        }
        try {
            byte[] bytes = stream.readNBytes(limit(length));
            checkLength(bytes.length);
            if (bytes.length < length) {
                throw SqlExceptions.of(
                        SqlState.INVALID_PARAMETER_VALUE,
                        "the stream ended after " + bytes.length + " of " + length + " bytes");
            }
            return bytes;
        } catch (IOException failure) {
            throw unreadable(failure);
        }
    }

    static @Nullable String text(@Nullable Reader reader, long length) throws SQLException {
        if (reader == null) {
            return null;
        }
        int limit = limit(length);
        StringBuilder text = new StringBuilder();
        char[] buffer = new char[Math.min(limit, 4096)];
        try {
            int read = 0;
            while (read >= 0 && text.length() < limit) {
                read = reader.read(buffer, 0, Math.min(buffer.length, limit - text.length()));
                text.append(buffer, 0, Math.max(read, 0));
            }
        } catch (IOException failure) {
            throw unreadable(failure);
        }
        checkLength(text.length());
        return text.toString();
    }

    static @Nullable Reader ascii(@Nullable InputStream stream) {
        return stream == null ? null : new InputStreamReader(stream, StandardCharsets.US_ASCII);
    }

    private static int limit(long length) throws SQLException {
        checkLength(length);
        return length < 0 ? LONGEST : (int) length;
    }

    private static void checkLength(long length) throws SQLException {
        if (length >= LONGEST) {
            throw SqlExceptions.of(SqlState.PROGRAM_LIMIT_EXCEEDED, "a value must be smaller than 1 GB");
        }
    }

    private static SQLException unreadable(IOException failure) {
        return SqlExceptions.of(
                SqlState.IO_ERROR.error("the parameter's stream cannot be read: " + failure.getMessage(), failure));
    }
}

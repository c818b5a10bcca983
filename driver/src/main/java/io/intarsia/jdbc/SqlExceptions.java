package io.intarsia.jdbc;

import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where every failure becomes an {@link SQLException}. */
final class SqlExceptions {
    private SqlExceptions() {}

    static <T extends @Nullable Object> T call(Supplier<T> work) throws SQLException {
        try {
            return work.get();
        } catch (RuntimeException | StackOverflowError failure) {
            throw of(failure);
        }
    }

    static void run(Runnable work) throws SQLException {
        try {
            work.run();
        } catch (RuntimeException | StackOverflowError failure) {
            throw of(failure);
        }
    }

    static SQLException of(Throwable failure) {
        if (failure instanceof SqlError error) {
            SQLException exception = PgjdbcObjects.exception(errorResponse(error));
            if (error.is(SqlState.FEATURE_NOT_SUPPORTED)) {
                exception = new SQLFeatureNotSupportedException(exception.getMessage(), error.code());
            }
            exception.initCause(error.getCause());
            exception.setStackTrace(error.getStackTrace());
            return exception;
        }
        return failure instanceof StackOverflowError
                ? of(SqlState.STATEMENT_TOO_COMPLEX, "stack depth limit exceeded; simplify the statement")
                : of(SqlState.INTERNAL_ERROR.error("internal error in Intarsia: " + failure, failure));
    }

    /** The error as PostgreSQL's protocol has it: each field is a letter, a text and a zero. */
    private static String errorResponse(SqlError error) {
        StringBuilder response = new StringBuilder(
                "C" + error.code() + "\0M" + error.primaryMessage().replace('\0', ' ') + "\0");
        for (ErrorField field : ErrorField.values()) {
            error.field(field)
                    .map(text -> text.replace('\0', ' '))
                    .ifPresent(text -> response.append(
                                    switch (field) {
                                        case DETAIL -> "D" + text;
                                        case HINT -> "H" + text;
                                        case POSITION -> "P" + text;
                                        case SCHEMA -> "s" + text;
                                        case TABLE -> "t" + text;
                                        case COLUMN -> "c" + text;
                                        case CONSTRAINT -> "n" + text;
                                        case SITE -> "Wat site " + text;
                                    })
                            .append('\0'));
        }
        return response.toString();
    }

    static SQLException of(SqlState state, String message) {
        return new SQLException(message, state.code());
    }

    static SQLFeatureNotSupportedException unsupported(String feature) {
        SqlError refusal = SqlError.unsupported(feature);
        return new SQLFeatureNotSupportedException(refusal.getMessage(), refusal.code());
    }

    static void requireNotNegative(long value, String what) throws SQLException {
        if (value < 0) {
            throw of(SqlState.INVALID_PARAMETER_VALUE, what + " cannot be negative");
        }
    }

    /** Turns a number that counts from 1 into an index. */
    static int index(int number, int count, String what) throws SQLException {
        if (number < 1 || number > count) {
            throw of(SqlState.INVALID_PARAMETER_VALUE, "there is no " + what + " " + number + "; there are " + count);
        }
        return number - 1;
    }
}

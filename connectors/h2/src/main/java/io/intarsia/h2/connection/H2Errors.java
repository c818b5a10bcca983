package io.intarsia.h2.connection;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.SiteErrors;
import io.intarsia.xa.connection.SiteLogin;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.h2.api.ErrorCode;

/** The failures of an H2 site, with the SQLStates that PostgreSQL gives for the same faults. */
final class H2Errors extends SiteErrors {
    private static final Map<Integer, SqlState> STATES = new HashMap<>();

    static {
        map(
                SqlState.CONNECTION_FAILURE,
                ErrorCode.CONNECTION_BROKEN_1,
                ErrorCode.DATABASE_IS_CLOSED,
                ErrorCode.DATABASE_CALLED_AT_SHUTDOWN,
                ErrorCode.DATABASE_IS_IN_EXCLUSIVE_MODE);
        map(SqlState.INVALID_PASSWORD, ErrorCode.WRONG_USER_OR_PASSWORD, ErrorCode.FILE_ENCRYPTION_ERROR_1);
        map(
                SqlState.INVALID_CATALOG_NAME,
                ErrorCode.DATABASE_NOT_FOUND_WITH_IF_EXISTS_1,
                ErrorCode.REMOTE_DATABASE_NOT_FOUND_1,
                ErrorCode.DATABASE_NOT_FOUND_1);
        map(SqlState.FEATURE_NOT_SUPPORTED, ErrorCode.FEATURE_NOT_SUPPORTED_1);
        map(SqlState.CARDINALITY_VIOLATION, ErrorCode.SCALAR_SUBQUERY_CONTAINS_MORE_THAN_ONE_ROW);
        map(SqlState.STRING_DATA_RIGHT_TRUNCATION, ErrorCode.VALUE_TOO_LONG_2);
        map(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                ErrorCode.NUMERIC_VALUE_OUT_OF_RANGE_1,
                ErrorCode.NUMERIC_VALUE_OUT_OF_RANGE_2);
        map(SqlState.INVALID_DATETIME_FORMAT, ErrorCode.INVALID_DATETIME_CONSTANT_2, ErrorCode.PARSE_ERROR_1);
        map(SqlState.SEQUENCE_GENERATOR_LIMIT_EXCEEDED, ErrorCode.SEQUENCE_EXHAUSTED);
        map(
                SqlState.INVALID_PARAMETER_VALUE,
                ErrorCode.INVALID_VALUE_2,
                ErrorCode.INVALID_VALUE_PRECISION,
                ErrorCode.INVALID_VALUE_SCALE);
        map(
                SqlState.INVALID_TEXT_REPRESENTATION,
                ErrorCode.DATA_CONVERSION_ERROR_1,
                ErrorCode.ENUM_VALUE_NOT_PERMITTED,
                ErrorCode.HEX_STRING_ODD_1,
                ErrorCode.HEX_STRING_WRONG_1);
        map(
                SqlState.NOT_NULL_VIOLATION,
                ErrorCode.NULL_NOT_ALLOWED,
                ErrorCode.NO_DEFAULT_SET_1,
                ErrorCode.COLUMN_CONTAINS_NULL_VALUES_1);
        map(
                SqlState.FOREIGN_KEY_VIOLATION,
                ErrorCode.REFERENTIAL_INTEGRITY_VIOLATED_CHILD_EXISTS_1,
                ErrorCode.REFERENTIAL_INTEGRITY_VIOLATED_PARENT_MISSING_1);
        map(SqlState.CHECK_VIOLATION, ErrorCode.CHECK_CONSTRAINT_VIOLATED_1, ErrorCode.CHECK_CONSTRAINT_INVALID);
        map(SqlState.READ_ONLY_SQL_TRANSACTION, ErrorCode.DATABASE_IS_READ_ONLY);
        map(
                SqlState.DEPENDENT_OBJECTS_STILL_EXIST,
                ErrorCode.CANNOT_DROP_2,
                ErrorCode.COLUMN_IS_REFERENCED_1,
                ErrorCode.INDEX_BELONGS_TO_CONSTRAINT_2,
                ErrorCode.CONSTRAINT_IS_USED_BY_CONSTRAINT_2);
        map(SqlState.INVALID_SAVEPOINT_SPECIFICATION, ErrorCode.SAVEPOINT_IS_INVALID_1);
        map(SqlState.INVALID_SCHEMA_NAME, ErrorCode.SCHEMA_NOT_FOUND_1);
        map(SqlState.INSUFFICIENT_PRIVILEGE, ErrorCode.NOT_ENOUGH_RIGHTS_FOR_1, ErrorCode.ADMIN_RIGHTS_REQUIRED);
        map(
                SqlState.SYNTAX_ERROR,
                ErrorCode.SYNTAX_ERROR_1,
                ErrorCode.SYNTAX_ERROR_2,
                ErrorCode.COLUMN_COUNT_DOES_NOT_MATCH);
        map(SqlState.DUPLICATE_COLUMN, ErrorCode.DUPLICATE_COLUMN_NAME_1);
        map(SqlState.AMBIGUOUS_COLUMN, ErrorCode.AMBIGUOUS_COLUMN_NAME_1);
        map(SqlState.UNDEFINED_COLUMN, ErrorCode.COLUMN_NOT_FOUND_1);
        map(
                SqlState.UNDEFINED_OBJECT,
                ErrorCode.INDEX_NOT_FOUND_1,
                ErrorCode.CONSTRAINT_NOT_FOUND_1,
                ErrorCode.UNKNOWN_DATA_TYPE_1);
        map(SqlState.DUPLICATE_OBJECT, ErrorCode.CONSTRAINT_ALREADY_EXISTS_1);
        map(SqlState.GROUPING_ERROR, ErrorCode.MUST_GROUP_BY_COLUMN_1);
        map(SqlState.UNDEFINED_FUNCTION, ErrorCode.FUNCTION_NOT_FOUND_1, ErrorCode.TYPES_ARE_NOT_COMPARABLE_2);
        map(SqlState.GENERATED_ALWAYS, ErrorCode.GENERATED_COLUMN_CANNOT_BE_ASSIGNED_1);
        map(
                SqlState.UNDEFINED_TABLE,
                ErrorCode.TABLE_OR_VIEW_NOT_FOUND_1,
                ErrorCode.TABLE_OR_VIEW_NOT_FOUND_WITH_CANDIDATES_2,
                ErrorCode.TABLE_OR_VIEW_NOT_FOUND_DATABASE_EMPTY_1,
                ErrorCode.VIEW_NOT_FOUND_1,
                ErrorCode.SEQUENCE_NOT_FOUND_1);
        map(
                SqlState.DUPLICATE_TABLE,
                ErrorCode.TABLE_OR_VIEW_ALREADY_EXISTS_1,
                ErrorCode.INDEX_ALREADY_EXISTS_1,
                ErrorCode.VIEW_ALREADY_EXISTS_1,
                ErrorCode.SEQUENCE_ALREADY_EXISTS_1);
        map(SqlState.INVALID_TABLE_DEFINITION, ErrorCode.SECOND_PRIMARY_KEY, ErrorCode.COLUMN_MUST_NOT_BE_NULLABLE_1);
        map(SqlState.OUT_OF_MEMORY, ErrorCode.OUT_OF_MEMORY);
        map(SqlState.LOCK_NOT_AVAILABLE, ErrorCode.LOCK_TIMEOUT_1, ErrorCode.CONCURRENT_UPDATE_1);
        map(SqlState.IO_ERROR, ErrorCode.IO_EXCEPTION_1, ErrorCode.IO_EXCEPTION_2);
        map(SqlState.DATA_CORRUPTED, ErrorCode.FILE_CORRUPTED_1);
    }

    private final boolean remote;

    H2Errors(SiteLogin login) {
        super(login);
        this.remote = login.site().url().matches("jdbc:h2:(tcp|ssl):.*");
    }

    private static void map(SqlState state, int... codes) {
        Arrays.stream(codes).forEach(code -> STATES.put(code, state));
    }

    @Override
    protected SqlError describe(SQLException failure) {
        return H2Messages.translate(
                code(failure),
                H2Library.originalMessage(failure).orElse(String.valueOf(failure.getMessage())),
                failure);
    }

    private String code(SQLException failure) {
        int code = failure.getErrorCode();
        if (code == 0) {
            return ownState(failure);
        }
        if (code == ErrorCode.DEADLOCK_1) {
            // H2 has one code for a true deadlock and for a row that is newer than the snapshot.
            return (report(failure).contains("deadlock victim")
                            ? SqlState.DEADLOCK_DETECTED
                            : SqlState.SERIALIZATION_FAILURE)
                    .code();
        }
        SqlState state = STATES.get(code);
        if (state == SqlState.IO_ERROR && remote && failure.getCause() instanceof IOException) {
            // A server's own failure arrives without its cause, so this one arose on the way.
            return SqlState.CONNECTION_FAILURE.code();
        }
        if (state != null) {
            return state.code();
        }
        // What is left of the standard's classes agrees with PostgreSQL; H2's own codes begin with 5 or 9.
        boolean standard = code < 50_000 || code == ErrorCode.STATEMENT_WAS_CANCELED;
        return standard ? failure.getSQLState() : SqlState.INTERNAL_ERROR.code();
    }

    /** A failure with its causes, which arrive from a server only as the text of a stack trace. */
    static String report(SQLException failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        return trace.toString();
    }
}

package io.intarsia.postgresql.connection;

import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.xa.connection.SiteErrors;
import io.intarsia.xa.connection.SiteLogin;
import java.sql.SQLException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** The failures of a PostgreSQL site, alike for all its versions. */
final class PostgresErrors extends SiteErrors {
    /** The codes for a server that is stopping, starting or has ended the session. */
    private static final Set<String> SERVER_GONE = Set.of("57P01", "57P02", "57P03", "57P05", "25P03", "25P04");

    PostgresErrors(SiteLogin login) {
        super(login);
    }

    @Override
    protected SqlError describe(SQLException failure) {
        return error(failure);
    }

    /** A position is left out, since it is one in the site's SQL. */
    static SqlError error(SQLException failure) {
        ServerErrorMessage server = fromServer(failure);
        if (server == null) {
            return new SqlError(code(failure), String.valueOf(failure.getMessage()), null);
        }
        return new SqlError(code(failure), String.valueOf(server.getMessage()), null)
                .with(ErrorField.DETAIL, server.getDetail())
                .with(ErrorField.HINT, server.getHint())
                .with(ErrorField.SCHEMA, server.getSchema())
                .with(ErrorField.TABLE, server.getTable())
                .with(ErrorField.COLUMN, server.getColumn())
                .with(ErrorField.CONSTRAINT, server.getConstraint());
    }

    private static String code(SQLException failure) {
        if (isRestriction(failure)) {
            return SqlState.FOREIGN_KEY_VIOLATION.code();
        }
        String state = ownState(failure);
        return SERVER_GONE.contains(state) ? SqlState.CONNECTION_FAILURE.code() : state;
    }

    /** PostgreSQL 18 has a code of its own for a foreign key's RESTRICT. */
    private static boolean isRestriction(SQLException failure) {
        ServerErrorMessage server = fromServer(failure);
        return server != null
                && "23001".equals(server.getSQLState())
                && "ri_ReportViolation".equals(server.getRoutine());
    }

    private static @Nullable ServerErrorMessage fromServer(SQLException failure) {
        return failure instanceof PSQLException postgres ? postgres.getServerErrorMessage() : null;
    }
}

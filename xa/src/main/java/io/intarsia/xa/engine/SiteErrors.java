package io.intarsia.xa.engine;

import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Turns one site's failures into errors with PostgreSQL's SQLState and the site's name. */
public final class SiteErrors {
    private static final Pattern PASSWORD_IN_URL = Pattern.compile("(?i)(?:password=|//[^/:@]*:(?=[^/@]*@))([^&;@]+)");

    /** PostgreSQL's codes for a server that is stopping, starting or has ended the session. */
    private static final Set<String> SERVER_GONE = Set.of("57P01", "57P02", "57P03", "57P05", "25P03", "25P04");

    private final Login login;

    public SiteErrors(Login login) {
        this.login = login;
    }

    /** Whether the connection is of no more use. */
    public static boolean isConnectionFailure(SqlError error) {
        return error.code().startsWith("08");
    }

    public SqlError translate(SQLException thrown) {
        // The message of a failed batch repeats the values of its parameters.
        SQLException failure = thrown instanceof BatchUpdateException && thrown.getNextException() != null
                ? thrown.getNextException()
                : thrown;
        String code = code(failure);
        if (code.startsWith("08")) {
            return withoutPasswords(code, "the connection to " + login + " failed: " + message(failure));
        }
        return new SqlError(code, message(failure) + " (at " + login + ")", failure);
    }

    public SqlError translateConnecting(SQLException failure) {
        String code = code(failure);
        boolean refused = Stream.of("28", "3D", "53", "42", "0A").anyMatch(code::startsWith);
        return withoutPasswords(
                refused ? code : SqlState.UNABLE_TO_CONNECT.code(),
                "cannot connect to " + login + ": " + message(failure));
    }

    /** Such messages may quote the URL, and so may their causes, which are therefore left out. */
    private SqlError withoutPasswords(String code, String message) {
        List<String> passwords = new ArrayList<>();
        PASSWORD_IN_URL.matcher(login.site().url()).results().forEach(found -> passwords.add(found.group(1)));
        String clean = message.replace(login.site().url(), "its URL");
        for (String password : passwords) {
            clean = clean.replace(password, "***");
        }
        return new SqlError(code, clean, null);
    }

    /** PostgreSQL 18 has a code of its own for a foreign key's RESTRICT. */
    private static boolean isRestriction(SQLException failure) {
        ServerErrorMessage server = failure instanceof PSQLException postgres ? postgres.getServerErrorMessage() : null;
        return server != null
                && "23001".equals(server.getSQLState())
                && "ri_ReportViolation".equals(server.getRoutine());
    }

    private String code(SQLException failure) {
        String state = failure.getSQLState();
        if (login.site().engine() == Engine.H2 && failure.getErrorCode() != 0) {
            return H2Codes.toPostgres(failure, login.site().url().matches("jdbc:h2:(tcp|ssl):.*"));
        }
        if (state == null || state.length() != 5) {
            return SqlState.INTERNAL_ERROR.code();
        }
        if (isRestriction(failure)) {
            return SqlState.FOREIGN_KEY_VIOLATION.code();
        }
        return SERVER_GONE.contains(state) ? SqlState.CONNECTION_FAILURE.code() : state;
    }

    static String message(SQLException failure) {
        ServerErrorMessage server = failure instanceof PSQLException postgres ? postgres.getServerErrorMessage() : null;
        if (server == null) {
            return H2Library.originalMessage(failure).orElse(String.valueOf(failure.getMessage()));
        }
        return Stream.of(server.getMessage(), server.getDetail(), server.getHint())
                .filter(Objects::nonNull)
                .collect(Collectors.joining("; "));
    }
}

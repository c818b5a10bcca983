package io.intarsia.xa.connection;

import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns one site's failures into errors with PostgreSQL's SQLState and the site's name. */
public abstract class SiteErrors {
    private static final Pattern PASSWORD_IN_URL = Pattern.compile("(?i)(?:password=|//[^/:@]*:(?=[^/@]*@))([^&;@]+)");

    private final SiteLogin login;

    protected SiteErrors(SiteLogin login) {
        this.login = login;
    }

    /** The error that PostgreSQL gives for the same fault, with the site's own names and without the SQL. */
    protected abstract SqlError describe(SQLException failure);

    /** Whether the connection is of no more use. */
    public static boolean isConnectionFailure(SqlError error) {
        return error.code().startsWith("08");
    }

    public SqlError translate(SQLException thrown) {
        // The message of a failed batch repeats the values of its parameters.
        SQLException failure = thrown instanceof BatchUpdateException && thrown.getNextException() != null
                ? thrown.getNextException()
                : thrown;
        SqlError error = describe(failure);
        if (isConnectionFailure(error)) {
            return withoutPasswords(error.code(), "the connection to " + login + " failed: " + error.getMessage());
        }
        return error.causedBy(failure).with(ErrorField.SITE, login.site().name());
    }

    public SqlError translateConnecting(SQLException failure) {
        SqlError error = describe(failure);
        boolean refused = Stream.of("28", "3D", "53", "42", "0A").anyMatch(error.code()::startsWith);
        return withoutPasswords(
                refused ? error.code() : SqlState.UNABLE_TO_CONNECT.code(),
                "cannot connect to " + login + ": " + error.getMessage());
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

    /** The SQLState that the failure bears, unless it is malformed. */
    protected static String ownState(SQLException failure) {
        String state = failure.getSQLState();
        return state == null || state.length() != 5 ? SqlState.INTERNAL_ERROR.code() : state;
    }
}

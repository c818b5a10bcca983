package io.intarsia.h2.connection;

import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.connection.SiteConnectionFactory;
import io.intarsia.xa.connection.SiteErrors;
import io.intarsia.xa.connection.SiteLogin;
import java.sql.SQLException;
import java.util.regex.Pattern;

/** Connects to one H2 site. */
public final class H2ConnectionFactory implements SiteConnectionFactory {
    private static final Pattern IN_MEMORY = Pattern.compile("jdbc:h2:(tcp://[^/]*/)?mem:");

    private final SiteLogin login;
    private final H2Errors errors;

    public H2ConnectionFactory(SiteLogin login) {
        this.login = login;
        this.errors = new H2Errors(login);
    }

    @Override
    public SiteConnection connect() throws SQLException {
        return H2SiteConnection.connect(login, errors);
    }

    @Override
    public SiteErrors errors() {
        return errors;
    }

    @Override
    public boolean endsWithLastConnection() {
        return IN_MEMORY.matcher(login.site().url()).lookingAt();
    }

    /** H2 closes a database with its last connection, and one in memory is then gone. */
    @Override
    public boolean limitsConnectionAge() {
        return false;
    }

    /** A branch that release 0.1.0 both prepared and recovered has left nothing that {@link H2BranchMarkers} could see. */
    @Override
    public boolean mayListAfterEnd(BranchXid branch) {
        return !branch.isMarked();
    }
}

package io.intarsia.xa;

import io.intarsia.error.SqlError;
import java.sql.SQLException;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** A transaction's work at one site, on one connection. Calls from several threads take turns. */
@SuppressWarnings("DoNotCallSuggester")
public final class Branch {
    public Site site() {
        throw new UnsupportedOperationException();
    }

    /** A statement from the connection's cache. The same SQL may be open several times. */
    public SiteStatement prepare(String sql, Intent intent) {
        throw new UnsupportedOperationException();
    }

    /** Runs plain JDBC in the branch, as for metadata. The work must not commit, roll back or change settings. */
    public <T extends @Nullable Object> T run(Intent intent, SiteWork<T> work) {
        throw new UnsupportedOperationException();
    }

    /** Locks the keys, in one round trip, until the transaction has committed everywhere or is rolled back. */
    public void lock(LockMode mode, Collection<String> keys) {
        throw new UnsupportedOperationException();
    }

    /** Translates a failure met outside this class, as in {@code ResultSet.next}, and notes what it did to the branch. */
    public SqlError error(SQLException failure) {
        throw new UnsupportedOperationException();
    }
}

package io.intarsia.xa;

import java.sql.PreparedStatement;
import java.sql.ResultSet;

/** A prepared statement on loan from a branch. Bind through {@link #jdbc}, but run it through this class. */
@SuppressWarnings("DoNotCallSuggester")
public final class SiteStatement implements AutoCloseable {
    /** For parameters, {@code addBatch}, the fetch size and metadata. Do not execute or close it. */
    public PreparedStatement jdbc() {
        throw new UnsupportedOperationException();
    }

    /** The rows stream if a fetch size is set, unless the statement was declared short. */
    public ResultSet query() {
        throw new UnsupportedOperationException();
    }

    public long update() {
        throw new UnsupportedOperationException();
    }

    public int[] batch() {
        throw new UnsupportedOperationException();
    }

    /** Closes its rows and gives it back to the cache. */
    @Override
    public void close() {}
}

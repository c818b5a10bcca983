package io.intarsia.federation.catalog;

import io.intarsia.config.Layout;
import io.intarsia.xa.Sites;

/** The virtual schema of one federation, as one user sees it. Safe for any number of threads. */
@SuppressWarnings("DoNotCallSuggester")
public final class Catalog implements AutoCloseable {
    private Catalog() {}

    /** Reads the sites that are up, and checks the file's layout against them. */
    public static Catalog open(Layout layout, Sites sites) {
        throw new UnsupportedOperationException();
    }

    /**
     * The committed schema. It is the same object until something changes, so a plan is valid while the snapshot that
     * it was made from is current. This is cheap enough to call for every statement.
     */
    public Snapshot current() {
        throw new UnsupportedOperationException();
    }

    /** Reads all sites again, to notice what was changed there directly, and gives the then current schema. */
    public Snapshot refresh() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void close() {}
}

package io.intarsia.xa;

import io.intarsia.config.Layout;
import java.util.List;

/** The sites of one federation, as one user sees them. Safe for any number of threads. */
@SuppressWarnings("DoNotCallSuggester")
public final class Sites implements AutoCloseable {
    private Sites() {}

    /** Settles what dead processes left unfinished, if anything. Otherwise no site is contacted until it is needed. */
    public static Sites open(Layout layout, Credentials credentials) {
        throw new UnsupportedOperationException();
    }

    public Site site(String name) {
        throw new UnsupportedOperationException();
    }

    /** In the file's order. */
    public List<Site> all() {
        throw new UnsupportedOperationException();
    }

    /** Costs nothing until the first statement. */
    public Transaction begin(TransactionOptions options) {
        throw new UnsupportedOperationException();
    }

    public Counters counters() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void close() {}
}

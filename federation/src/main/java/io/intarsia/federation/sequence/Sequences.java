package io.intarsia.federation.sequence;

import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.xa.Sites;
import io.intarsia.xa.Transaction;

/** The sequences of one federation. Safe for any number of threads. */
@SuppressWarnings({"DoNotCallSuggester", "unused"})
public final class Sequences implements AutoCloseable {
    public Sequences(Sites sites, String defaultSite) {}

    /** The next value. The schema is that of the calling transaction, which may have created the sequence. */
    public long next(Sequence sequence, Schema schema, Transaction transaction) {
        throw new UnsupportedOperationException();
    }

    /** {@code setval}. */
    public void set(Sequence sequence, long value, boolean called) {
        throw new UnsupportedOperationException();
    }

    /** Gives back the values that were taken and not used, where no other process has taken more since. */
    @Override
    public void close() {}
}

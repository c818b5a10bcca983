package io.intarsia.xa.isolation;

/** A statement from its start until it needs the sites no more. Closing twice does no harm. */
public interface StatementScope extends AutoCloseable {
    /**
     * Whether other transactions' commits wait for this statement. If so, buffer its rows and close it before the
     * application sees the first.
     */
    boolean blocksCommits();

    /** Whether its remaining rows must be buffered, and it closed, before the transaction does anything else. */
    boolean mustEndBeforeNext();

    @Override
    void close();
}

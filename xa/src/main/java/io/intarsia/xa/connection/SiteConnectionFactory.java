package io.intarsia.xa.connection;

import java.sql.SQLException;

/** Makes the connections to one site, and tells what is known of the site without any. */
public interface SiteConnectionFactory {
    SiteConnection connect() throws SQLException;

    SiteErrors errors();

    /** Whether its connections take part in an {@link OverlappedRequests}. */
    default boolean overlaps() {
        return false;
    }

    /** Whether its connections have an {@link AdvisoryGate}. */
    default boolean hasAdvisoryGate() {
        return false;
    }

    /** Whether the database ends with its last connection, as one in memory does. */
    default boolean endsWithLastConnection() {
        return false;
    }

    /** Whether a pool may close a connection only because it is old. */
    default boolean limitsConnectionAge() {
        return true;
    }

    /** Whether the site may list this branch as prepared after it has ended, because another transaction got its name. */
    default boolean mayListAfterEnd(BranchXid branch) {
        return false;
    }

    /** Whether the site has several servers, so that {@link #lookForPromotion} should be called now and then. */
    default boolean mayFailOver() {
        return false;
    }

    /** Afterwards some connections may be {@linkplain SiteConnection#isSuperseded superseded}. */
    default void lookForPromotion() {}

    default void close() {}
}

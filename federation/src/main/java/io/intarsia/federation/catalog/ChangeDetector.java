package io.intarsia.federation.catalog;

import io.intarsia.rewriter.algebra.SiteSql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** One engine's ways to notice DDL that did not go through the driver. None of them creates anything. */
public interface ChangeDetector {
    /** The words with which a site fails a guarded statement, where it can be given words. */
    String OUTDATED = "a table has changed since Intarsia read its definition";

    CatalogVersion version(Connection connection) throws SQLException;

    /** A text that changes with every commit at the site, if it has one that is cheaper to read than the version. */
    default Optional<String> commitMark(Connection connection) throws SQLException {
        return Optional.empty();
    }

    /** The shapes of at least the requested tables. */
    List<TableFingerprint> shapes(Connection connection, SiteCatalog.Request request) throws SQLException;

    /**
     * The SQL, made to fail without effect if a column that it names has another type. That must cost next to nothing.
     *
     * @param conditions more that must hold, at a price; only without any is the result fit for a batch
     */
    String guard(SiteSql sql, List<TableFingerprint> shapes, List<String> conditions);

    /** A query that fails with {@link #OUTDATED} unless the conditions hold. */
    String assertion(List<String> conditions);

    /** Whether a guard or a plan that the site had kept caused the failure. */
    boolean reportsChange(SQLException failure);
}

package io.intarsia.federation.connector;

import io.intarsia.federation.catalog.CatalogReader;
import io.intarsia.federation.catalog.ChangeDetector;
import io.intarsia.federation.catalog.FunctionCatalog;
import io.intarsia.federation.catalog.SiteTraits;
import io.intarsia.federation.catalog.StatisticsReader;
import io.intarsia.federation.sequence.SequenceCatalog;
import java.util.Optional;

/** Reads a site's catalog, and says what the site can do. */
public interface ConnectorMetadata {
    boolean has(SiteCapability capability);

    /** What is assumed of a site that has not answered yet. No statement runs there before it has. */
    SiteTraits assumedTraits();

    CatalogReader catalogReader();

    ChangeDetector changeDetector();

    StatisticsReader statistics();

    SequenceCatalog sequences();

    /** Empty unless a site can run the functions and operators of PostgreSQL that the driver lacks. */
    default Optional<FunctionCatalog> functions() {
        return Optional.empty();
    }

    /** Empty unless a site has locks that behave as PostgreSQL's advisory locks do. */
    default Optional<AdvisoryLockQueries> advisoryLocks() {
        return Optional.empty();
    }
}

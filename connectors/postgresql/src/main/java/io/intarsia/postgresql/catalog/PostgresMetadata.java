package io.intarsia.postgresql.catalog;

import io.intarsia.federation.catalog.CatalogReader;
import io.intarsia.federation.catalog.ChangeDetector;
import io.intarsia.federation.catalog.FunctionCatalog;
import io.intarsia.federation.catalog.SiteTraits;
import io.intarsia.federation.catalog.StatisticsReader;
import io.intarsia.federation.connector.AdvisoryLockQueries;
import io.intarsia.federation.connector.ConnectorMetadata;
import io.intarsia.federation.connector.SiteCapability;
import io.intarsia.federation.sequence.SequenceCatalog;
import java.util.Optional;

/** The ways to read a PostgreSQL site's catalog. */
public final class PostgresMetadata implements ConnectorMetadata {
    @Override
    public boolean has(SiteCapability capability) {
        return true;
    }

    @Override
    public SiteTraits assumedTraits() {
        return PostgresTraits.ASSUMED;
    }

    @Override
    public CatalogReader catalogReader() {
        return (connection, request) -> new PostgresCatalogReader(request).read(connection);
    }

    @Override
    public ChangeDetector changeDetector() {
        return new PostgresChangeDetector();
    }

    @Override
    public StatisticsReader statistics() {
        return new PostgresStatistics();
    }

    @Override
    public SequenceCatalog sequences() {
        return new PostgresSequences();
    }

    @Override
    public Optional<FunctionCatalog> functions() {
        return Optional.of(new PostgresFunctions());
    }

    @Override
    public Optional<AdvisoryLockQueries> advisoryLocks() {
        return Optional.of(new PostgresAdvisoryLocks());
    }
}

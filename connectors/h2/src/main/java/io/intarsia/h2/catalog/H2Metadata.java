package io.intarsia.h2.catalog;

import io.intarsia.federation.catalog.CatalogReader;
import io.intarsia.federation.catalog.ChangeDetector;
import io.intarsia.federation.catalog.SiteTraits;
import io.intarsia.federation.catalog.StatisticsReader;
import io.intarsia.federation.connector.ConnectorMetadata;
import io.intarsia.federation.connector.SiteCapability;
import io.intarsia.federation.sequence.SequenceCatalog;

/** The ways to read an H2 site's catalog. */
public final class H2Metadata implements ConnectorMetadata {
    @Override
    public boolean has(SiteCapability capability) {
        return false;
    }

    @Override
    public SiteTraits assumedTraits() {
        return H2Traits.ASSUMED;
    }

    @Override
    public CatalogReader catalogReader() {
        return (connection, request) -> new H2CatalogReader(request).read(connection);
    }

    @Override
    public ChangeDetector changeDetector() {
        return new H2ChangeDetector();
    }

    @Override
    public StatisticsReader statistics() {
        return new H2Statistics();
    }

    @Override
    public SequenceCatalog sequences() {
        return new H2Sequences();
    }
}

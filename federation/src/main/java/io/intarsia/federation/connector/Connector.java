package io.intarsia.federation.connector;

import io.intarsia.config.SiteLayout;
import io.intarsia.xa.connection.XaConnector;
import io.intarsia.xa.site.Site;

/** All that is known about one engine. */
public interface Connector extends XaConnector {
    static Connector of(Site site) {
        return of(site.layout());
    }

    static Connector of(SiteLayout site) {
        return (Connector) site.engine();
    }

    ConnectorMetadata metadata();

    ConnectorDdl ddl();

    ConnectorData data();
}

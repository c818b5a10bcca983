package io.intarsia.federation.connector;

import io.intarsia.config.Engine;
import io.intarsia.xa.site.Site;
import java.util.List;
import java.util.ServiceLoader;

/** All that is known about one engine. */
public interface Connector {
    List<Connector> ALL = ServiceLoader.load(Connector.class, Connector.class.getClassLoader()).stream()
            .map(ServiceLoader.Provider::get)
            .toList();

    static Connector of(Site site) {
        return of(site.engine());
    }

    static Connector of(Engine engine) {
        return ALL.get(0).engine() == engine ? ALL.get(0) : ALL.get(1);
    }

    Engine engine();

    /** How the JDBC URLs of its sites begin, up to the second colon. */
    String urlPrefix();

    ConnectorMetadata metadata();

    ConnectorDdl ddl();

    ConnectorData data();
}

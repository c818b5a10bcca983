package io.intarsia.h2;

import io.intarsia.config.Engine;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.ConnectorData;
import io.intarsia.federation.connector.ConnectorDdl;
import io.intarsia.federation.connector.ConnectorMetadata;
import io.intarsia.h2.catalog.H2Metadata;
import io.intarsia.h2.data.H2Data;
import io.intarsia.h2.ddl.H2Ddl;

/** The connector for H2 sites. */
public final class H2Connector implements Connector {
    private final ConnectorMetadata metadata = new H2Metadata();
    private final ConnectorDdl ddl = new H2Ddl();
    private final ConnectorData data = new H2Data();

    @Override
    public Engine engine() {
        return Engine.H2;
    }

    @Override
    public String urlPrefix() {
        return "jdbc:h2:";
    }

    @Override
    public ConnectorMetadata metadata() {
        return metadata;
    }

    @Override
    public ConnectorDdl ddl() {
        return ddl;
    }

    @Override
    public ConnectorData data() {
        return data;
    }
}

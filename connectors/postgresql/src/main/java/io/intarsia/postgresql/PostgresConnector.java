package io.intarsia.postgresql;

import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.ConnectorData;
import io.intarsia.federation.connector.ConnectorDdl;
import io.intarsia.federation.connector.ConnectorMetadata;
import io.intarsia.postgresql.catalog.PostgresMetadata;
import io.intarsia.postgresql.connection.PostgresConnectionFactory;
import io.intarsia.postgresql.connection.PostgresInternalTables;
import io.intarsia.postgresql.data.PostgresData;
import io.intarsia.postgresql.ddl.PostgresDdl;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.SiteConnectionFactory;
import io.intarsia.xa.connection.SiteLogin;
import java.util.List;

/** The connector for PostgreSQL sites. */
public final class PostgresConnector implements Connector {
    private final ConnectorMetadata metadata = new PostgresMetadata();
    private final ConnectorDdl ddl = new PostgresDdl();
    private final ConnectorData data = new PostgresData();

    @Override
    public String productName() {
        return "PostgreSQL";
    }

    @Override
    public String urlPrefix() {
        return "jdbc:postgresql:";
    }

    @Override
    public SiteConnectionFactory open(SiteLogin login) {
        return new PostgresConnectionFactory(login);
    }

    @Override
    public List<String> definitions(List<InternalTable> tables, List<String> schemas) {
        return PostgresInternalTables.definitions(tables, schemas);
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

package io.intarsia.h2;

import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.ConnectorData;
import io.intarsia.federation.connector.ConnectorDdl;
import io.intarsia.federation.connector.ConnectorMetadata;
import io.intarsia.h2.catalog.H2Metadata;
import io.intarsia.h2.connection.H2ConnectionFactory;
import io.intarsia.h2.connection.H2InternalTables;
import io.intarsia.h2.data.H2Data;
import io.intarsia.h2.ddl.H2Ddl;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.SiteConnectionFactory;
import io.intarsia.xa.connection.SiteLogin;
import io.intarsia.xa.connection.TestedLibrary;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The connector for H2 sites. */
public final class H2Connector implements Connector {
    private static final Pattern RELATIVE_FILE = Pattern.compile("jdbc:h2:(file:)?([^/\\\\~:;][^:;]*)(;.*)?");

    private final ConnectorMetadata metadata = new H2Metadata();
    private final ConnectorDdl ddl = new H2Ddl();
    private final ConnectorData data = new H2Data();

    @Override
    public String productName() {
        return "H2";
    }

    @Override
    public String urlPrefix() {
        return "jdbc:h2:";
    }

    @Override
    public String withAbsolutePath(String url, UnaryOperator<String> resolver) {
        Matcher parts = RELATIVE_FILE.matcher(url);
        return parts.matches()
                ? urlPrefix() + resolver.apply(parts.group(2)) + Objects.requireNonNullElse(parts.group(3), "")
                : url;
    }

    @Override
    public List<TestedLibrary> libraries() {
        return List.of(new TestedLibrary("com.h2database", "org/h2/Driver", "2.3.232"));
    }

    @Override
    public SiteConnectionFactory open(SiteLogin login) {
        return new H2ConnectionFactory(login);
    }

    @Override
    public List<String> definitions(List<InternalTable> tables, List<String> schemas) {
        return H2InternalTables.definitions(tables);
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

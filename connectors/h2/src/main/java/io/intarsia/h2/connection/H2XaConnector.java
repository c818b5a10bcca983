package io.intarsia.h2.connection;

import io.intarsia.xa.connection.Connector;
import io.intarsia.xa.connection.Login;
import io.intarsia.xa.connection.OwnTable;
import io.intarsia.xa.connection.XaConnector;
import java.util.List;
import java.util.stream.Stream;

/** Connections and transactions at H2 sites. */
public final class H2XaConnector implements XaConnector {
    @Override
    public String urlPrefix() {
        return "jdbc:h2:";
    }

    @Override
    public String productName() {
        return "H2";
    }

    @Override
    public Connector open(Login login) {
        return new H2Site(login);
    }

    @Override
    public List<String> definitions(List<OwnTable> tables, List<String> schemas) {
        return Stream.concat(tables.stream(), H2OwnTables.EXTRA.stream())
                .flatMap(table -> H2OwnTables.definition(table).stream())
                .distinct()
                .toList();
    }
}

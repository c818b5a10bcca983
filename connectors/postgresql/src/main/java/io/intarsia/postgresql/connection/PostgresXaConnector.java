package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.Connector;
import io.intarsia.xa.connection.Login;
import io.intarsia.xa.connection.OwnTable;
import io.intarsia.xa.connection.XaConnector;
import java.util.List;
import java.util.stream.Stream;

/** Connections and transactions at PostgreSQL sites. */
public final class PostgresXaConnector implements XaConnector {
    @Override
    public String urlPrefix() {
        return "jdbc:postgresql:";
    }

    @Override
    public String productName() {
        return "PostgreSQL";
    }

    @Override
    public Connector open(Login login) {
        return new PostgresSite(login);
    }

    @Override
    public List<String> definitions(List<OwnTable> tables, List<String> schemas) {
        return tables.stream()
                .flatMap(table -> Stream.concat(
                        table.creation().stream(), Stream.of(PostgresRights.installation(table, schemas))))
                .toList();
    }
}

package io.intarsia.clients;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * A federation of new databases, and a way to look into them behind the driver's back.
 *
 * @param url the federation's
 * @param north the H2 site's
 * @param south the PostgreSQL site's
 */
record Shop(String url, String north, String south) {
    /** The engine of the default site, where the clients keep their own tables. */
    enum Head {
        POSTGRESQL,
        H2
    }

    private static final List<String> SCRIPTS = List.of("V1__tables", "V2__rows", "V3__email", "R__spending");

    static Shop empty(Head head, Path directory) throws SQLException, IOException {
        String north = Servers.newH2();
        String south = Servers.newPostgres();
        String layout = resource("shop.yaml")
                .formatted(head == Head.H2 ? Servers.newH2() : Servers.newPostgres(), north, south);
        return new Shop("jdbc:intarsia:" + Files.writeString(directory.resolve("shop.yaml"), layout), north, south);
    }

    /** With the tables and rows of the Flyway migrations. */
    static Shop filled(Head head, Path directory) throws SQLException, IOException {
        Shop shop = empty(head, directory);
        fill(shop.url());
        return shop;
    }

    /** The URL of one PostgreSQL that holds all that a filled shop does. */
    static String reference() throws SQLException, IOException {
        String url = Servers.newReference();
        fill(url);
        return url;
    }

    /** The rows of a query, each as its values between spaces. */
    static List<String> rows(String url, String query) throws SQLException {
        try (Connection connection = Servers.connect(url);
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner(" ");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(result.getString(column));
                }
                rows.add(row.toString());
            }
            return rows;
        }
    }

    List<String> rows(String query) throws SQLException {
        return rows(url, query);
    }

    List<String> namesInTheNorth() throws SQLException {
        return rows(north, "select name from customer_north order by name");
    }

    List<String> namesInTheSouth() throws SQLException {
        return rows(south, "select name from customer_south order by name");
    }

    private static void fill(String url) throws SQLException, IOException {
        for (String script : SCRIPTS) {
            Servers.execute(url, resource("flyway/" + script + ".sql"));
        }
    }

    private static String resource(String name) throws IOException {
        try (InputStream text = Shop.class.getResourceAsStream("/" + name)) {
            return new String(text.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}

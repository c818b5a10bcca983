package io.intarsia.endtoend;

import io.intarsia.federation.session.Federations;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The same rows in every place where an expression can be computed: at PostgreSQL sites of two locales, at H2 sites in
 * several modes, and in the driver. A query names them {@code t}.
 */
final class Places implements AutoCloseable {
    static final String ICU_ENGLISH = "template template0 locale_provider icu icu_locale 'en-US' encoding 'UTF8'";
    static final int ROWS = 8;

    private static final String COLUMNS = """
            (id int primary key, b boolean, s smallint, i int, l bigint, n numeric(8,2), u numeric, r real, f float8,
            x text, v varchar(12), c char(4), y bytea, d date, h time, m timestamp, z timestamptz, p interval, g uuid,
            j jsonb, a int[])""";
    private static final String VALUES = """
            (1, true, 1, 7, 12, 1.50, 1.50, 0.5, 2.5, 'apple', 'Apple', 'a', '\\x01', '2024-02-29', '10:30', '2024-01-31 13:45:56.789',
              '2024-03-31 00:30Z', '1 mon 2 days', '00000000-0000-0000-0000-000000000001', '{"k": 1}', '{1,2}'),
            (2, false, -3, -17, -5, -2.50, 1.5, -0.1, -3.5, 'Berry', 'a_b%c', 'ab', '\\xff', '1999-12-31', '00:00', '1999-12-31 00:00',
              '2024-10-27 01:30Z', '-36 hours', 'ffffffff-0000-0000-0000-000000000001', '[1, "a"]', '{}'),
            (3, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null),
            (4, true, 32767, 2147483647, 9223372036854775807, 999999.99, 12345678901234567890.123, 3e38, 1e300, 'a😀b', '😀', '😀', '\\x7f80',
              '0044-03-15 BC', '23:59:59.999999', '1582-10-10 12:00', '1850-01-01 00:00Z', '100 years', '7fffffff-0000-0000-8000-000000000001', '"a"', '{NULL,7}'),
            (5, false, 0, 0, 0, 0.00, 0.000, 0, 0, 'a￮b', '￮', 'A', '\\x00', '2023-01-01', '12:00', '2023-01-01 00:00',
              '2023-01-01 00:00Z', '0', '7fffffff-0000-0000-0000-000000000001', '{"k": {"a": null}}', '{7}'),
            (6, true, -32768, -2147483648, -9223372036854775808, -0.01, -0.0005, 'NaN', 'NaN', 'Éclair', 'éclair', 'a b', '\\x0100',
              '2024-02-29', '10:30', '2024-02-29 00:00', '2024-02-28 23:00Z', '30 days', '00000000-0000-0000-0000-000000000001', '1.0', '{1,2}'),
            (7, false, 2, 7, 100, 10.00, 10, 16777216, 0.1, 'apple ', 'apple', 'a', '\\x01', '2021-01-03', '10:30:00.5', '2021-01-03 23:59:59',
              '2024-03-31 00:30Z', '1 mon', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '1', '{2,1}'),
            (8, null, 7, 3, 3, 2.50, 9.99, 0.1, 1e-5, '12', 'APPLE', '12', '\\x5c', '1970-01-01', '01:02:03', '1969-07-20 20:17:40',
              '1970-01-01 00:00Z', '1 day 02:00', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a10', '{"k": "v", "n": 2}', '{3}')""";

    /** Rows from two sites meet only in the driver, and nothing is pushed below a limit on all of them. */
    private static final String IN_DRIVER = "(select * from split order by id limit 100)";

    private final Map<String, String> sources = new LinkedHashMap<>();
    private final Connection federation;
    private final Connection reference;

    /** Makes a site for each mode of H2, which may bring more settings after a semicolon. */
    Places(Path directory, Optional<String> collation, List<String> h2Modes) throws IOException, SQLException {
        Map<String, String> sites = new LinkedHashMap<>();
        sites.put("plain", Servers.newPostgres());
        // Before 15 a database cannot take its locale from ICU.
        sites.put("english", Servers.newPostgres(Servers.postgresVersion() >= 15 ? ICU_ENGLISH : ""));
        h2Modes.forEach(mode -> sites.put(
                "h2_" + mode.replaceAll("\\W", "_").toLowerCase(Locale.ROOT), Servers.newH2() + ";MODE=" + mode));
        Path file = Files.writeString(directory.resolve("places.yaml"), layout(sites, collation));
        federation = DriverManager.getConnection("jdbc:intarsia:" + file);
        reference =
                Servers.connect(Servers.newReference(collation.isPresent() ? ICU_ENGLISH : "") + "?prepareThreshold=0");
        fill(reference, List.of("t"));
        sites.keySet().forEach(site -> sources.put(site, "at_" + site));
        fill(
                federation,
                Stream.concat(sources.values().stream(), Stream.of("split")).toList());
        sources.put("two sites", "split");
        sources.put("driver", IN_DRIVER);
    }

    private static String layout(Map<String, String> sites, Optional<String> collation) {
        StringBuilder yaml = new StringBuilder("version: 1\nname: places\n");
        collation.ifPresent(tag -> yaml.append("collation: ").append(tag).append('\n'));
        yaml.append("sites:\n");
        sites.forEach((site, url) -> yaml.append(
                "  %s: {url: \"%s\", user: %s, password: %s}\n".formatted(site, url, Servers.USER, Servers.PASSWORD)));
        yaml.append("tables:\n");
        sites.keySet().forEach(site -> yaml.append("  at_%1$s: {at: %1$s}\n".formatted(site)));
        return yaml + "  split: {fragments: {low: {where: \"id <= 4\", at: english}, high: {otherwise: true, at: "
                + List.copyOf(sites.keySet()).get(2) + "}}}\n";
    }

    private static void fill(Connection connection, List<String> tables) {
        Answer.of(connection, "set time zone 'Europe/Rome'").orFail();
        for (String table : tables) {
            Answer.of(connection, "create table " + table + " " + COLUMNS).orFail();
            Answer.of(connection, "insert into " + table + " values " + VALUES).orFail();
        }
    }

    Answer expected(String query, Object... parameters) {
        return Answer.of(reference, query, parameters);
    }

    Answer answer(String sql) {
        return Answer.of(federation, sql);
    }

    /** A line for each place that does not answer as one PostgreSQL does. */
    List<String> differences(String query, Object... parameters) {
        Answer expected = expected(query, parameters);
        List<String> differences = new ArrayList<>();
        sources.keySet()
                .forEach(place -> Answer.of(federation, at(place, query), parameters)
                        .differenceFrom(expected, Testbed.isOrdered(query))
                        .ifPresent(difference -> differences.add(query + " at " + place + "\n" + difference)));
        return differences;
    }

    String plan(String place, String query) {
        return String.join("\n", answer("explain " + at(place, query)).lines());
    }

    private String at(String place, String query) {
        return query.replaceAll("\\bfrom t\\b", "from " + sources.get(place) + " t");
    }

    @Override
    public void close() throws SQLException {
        federation.close();
        reference.close();
        Federations.closeIdle();
    }
}

package io.intarsia.cli.adopt;

import static java.util.Objects.requireNonNull;

import io.intarsia.cli.OpenFederation;
import io.intarsia.cli.TemporaryDirectories;
import io.intarsia.sql.parse.SqlText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The databases to adopt, each opened as a federation of one site, which gives their tables in PostgreSQL's terms. */
public final class AdoptedDatabases implements AutoCloseable {
    private final Path directory;
    private final Map<String, OpenFederation> sites = new LinkedHashMap<>();

    private AdoptedDatabases(Path directory) {
        this.directory = directory;
    }

    public static AdoptedDatabases open(List<DatabaseArgument> addresses, Map<String, String> properties)
            throws IOException, SQLException {
        AdoptedDatabases databases = new AdoptedDatabases(Files.createTempDirectory("intarsia-init"));
        try {
            for (DatabaseArgument address : addresses) {
                databases.add(address, properties);
            }
            return databases;
        } catch (IOException | SQLException | RuntimeException failure) {
            databases.close();
            throw failure;
        }
    }

    /** The URL is passed as a variable, so that a password in it reaches no disk. */
    private void add(DatabaseArgument address, Map<String, String> properties) throws IOException, SQLException {
        Path file = Files.writeString(
                directory.resolve(address.site() + ".yaml"),
                "version: 1\nname: adopted\nsites: {" + LayoutFileNames.yaml(address.site())
                        + ": {url: \"${url}\"}}\n");
        Map<String, String> variables = new HashMap<>(properties);
        variables.put("url", address.url());
        OpenFederation site = OpenFederation.examine(file, variables);
        sites.put(address.site(), site);
        // A federation opens although a site is down, but a file must not be proposed without that site's tables.
        site.schema().definitions().catalogState().silent().values().stream()
                .findAny()
                .ifPresent(failure -> {
                    throw failure;
                });
    }

    List<DiscoveredTable> tables() {
        List<DiscoveredTable> tables = new ArrayList<>();
        sites.forEach((name, site) -> site.schema().describe().stream()
                .filter(table -> !table.view())
                .forEach(table -> tables.add(new DiscoveredTable(name, table.definition()))));
        return tables;
    }

    /** Selects from the table, with whatever clauses follow. */
    List<List<@Nullable String>> select(DiscoveredTable table, String selectList, String clauses) throws SQLException {
        return requireNonNull(sites.get(table.site())).rows(query(table, selectList) + clauses);
    }

    /** Equal for two tables with the same rows in any order, and almost never otherwise. */
    List<Long> fingerprint(DiscoveredTable table) throws SQLException {
        long[] sums = new long[2];
        requireNonNull(sites.get(table.site())).forEachRow(query(table, "*"), row -> {
            CRC32C checksum = new CRC32C();
            row.forEach(
                    value -> checksum.update((value == null ? "\0" : value + "\0\0").getBytes(StandardCharsets.UTF_8)));
            sums[0]++;
            sums[1] += checksum.getValue() * checksum.getValue();
        });
        return List.of(sums[0], sums[1]);
    }

    private static String query(DiscoveredTable table, String selectList) {
        return "select " + selectList + " from " + SqlText.quote(table.name());
    }

    @Override
    public void close() throws IOException, SQLException {
        for (OpenFederation site : sites.values()) {
            site.close();
        }
        TemporaryDirectories.delete(directory);
    }
}

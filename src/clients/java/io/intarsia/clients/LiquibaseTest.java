package io.intarsia.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import liquibase.Scope;
import liquibase.command.CommandScope;
import liquibase.ui.LoggerUIService;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LiquibaseTest {
    private static final String CHANGELOG = "liquibase/changelog.yaml";

    @TempDir
    Path directory;

    @BeforeAll
    static void keepQuiet() {
        System.setProperty("liquibase.analytics.enabled", "false");
        System.setProperty("liquibase.command.showSummary", "off");
    }

    @ParameterizedTest
    @EnumSource
    void updatesOnceRollsBackAndDropsAll(Shop.Head head) throws Exception {
        Shop shop = Shop.empty(head, directory);

        run(shop.url(), "update", Map.of("changelogFile", CHANGELOG));
        run(shop.url(), "update", Map.of("changelogFile", CHANGELOG));
        assertThat(shop.rows("select id from databasechangelog order by orderexecuted"))
                .containsExactly("tables", "rows", "first-release", "email", "longer-names");
        assertThat(shop.namesInTheNorth()).containsExactly("Ada", "Cy");
        assertThat(shop.namesInTheSouth()).containsExactly("Bo");
        assertThat(Shop.rows(shop.north(), "select title from product order by id"))
                .containsExactly("Pen", "Ink");

        run(shop.url(), "rollback", Map.of("changelogFile", CHANGELOG, "tag", "first-release"));
        assertThat(Shop.rows(shop.north(), "select name from product order by id"))
                .containsExactly("Pen", "Ink");

        run(shop.url(), "dropAll", Map.of());
        assertThat(shop.rows("select relname from pg_class where relnamespace = 'public'::regnamespace"))
                .isEmpty();
    }

    @Test
    void generatesTheChangelogThatOnePostgresGives() throws Exception {
        Shop shop = Shop.filled(Shop.Head.POSTGRESQL, directory);

        assertThat(generated(shop.url(), "federation"))
                .anyMatch(line -> line.contains("purchase_customer_id_fkey"))
                .containsExactlyInAnyOrderElementsOf(generated(Shop.reference(), "reference"));
    }

    /** Without the view, whose text PostgreSQL prints anew, and the change sets' numbers. */
    private List<String> generated(String url, String name) throws Exception {
        Path file = directory.resolve(name + ".postgresql.sql");
        run(url, "generateChangelog", Map.of("changelogFile", file.toString(), "excludeObjects", "view:spending"));
        return Files.readAllLines(file).stream()
                .filter(line -> !line.startsWith("--"))
                .toList();
    }

    private static void run(String url, String name, Map<String, String> arguments) throws Exception {
        Scope.child(Scope.Attr.ui, new LoggerUIService(), () -> {
            CommandScope command = new CommandScope(name)
                    .addArgumentValue("url", url)
                    .addArgumentValue("username", Servers.USER)
                    .addArgumentValue("password", Servers.PASSWORD);
            if (url.startsWith("jdbc:intarsia:")) {
                command.addArgumentValue("driver", "io.intarsia.jdbc.IntarsiaDriver");
            }
            arguments.forEach(command::addArgumentValue);
            command.execute();
        });
    }
}

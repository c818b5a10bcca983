package io.intarsia.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutFileTest {
    private static final String SITES = """
            version: 1
            sites:
              east: {url: "jdbc:postgresql://east/db"}
              west: {url: "jdbc:h2:mem:west"}
            """;

    @TempDir
    Path directory;

    @Test
    void fillsInTheDefaults() throws IOException {
        Layout layout = read(SITES + "tables:\n");
        assertThat(layout.name()).isEqualTo("my shop");
        assertThat(layout.defaultSite()).isEqualTo("east");
        assertThat(layout.collation()).isEmpty();
        assertThat(layout.tables()).isEmpty();
        assertThat(layout.transactions())
                .isEqualTo(new TransactionSettings(
                        TransactionSettings.Manager.ATOMIKOS,
                        directory.toRealPath().resolve(".intarsia/my shop"),
                        Optional.empty(),
                        Duration.ofSeconds(30),
                        Duration.ZERO,
                        true));
        assertThat(layout.queries().memory())
                .isBetween(1L << 20, Runtime.getRuntime().maxMemory() / 5);
        assertThat(layout.sites().get("west"))
                .isEqualTo(new SiteLayout(
                        "west",
                        Engine.forUrl("jdbc:h2:").orElseThrow(),
                        "jdbc:h2:mem:west",
                        Optional.empty(),
                        Optional.empty(),
                        20,
                        Duration.ofSeconds(10),
                        false));
    }

    @Test
    void readsEverySetting() throws IOException {
        Layout layout = read("""
                Version: 1
                NAME: Shop
                default-site: ON
                collation: de_DE.UTF-8
                transactions: {manager: Narayana, log: ../log, log-site: no, commit-timeout: 2min, lock-timeout: 1500 ms, consistent-reads: off}
                queries: {memory: 64MB, spill-directory: spill}
                sites:
                  no: &usual {url: "jdbc:h2:./data/no;MODE=MySQL", user: sa, password: 0123, pool-size: 3, timeout: 1s, reopen: true}
                  on: {<<: *usual, url: "jdbc:h2:tcp://host/./on"}
                """);
        Path home = directory.toRealPath();
        assertThat(layout.name()).isEqualTo("shop");
        assertThat(layout.defaultSite()).isEqualTo("on");
        assertThat(layout.collation()).contains("de-DE");
        assertThat(layout.transactions())
                .isEqualTo(new TransactionSettings(
                        TransactionSettings.Manager.NARAYANA,
                        home.resolveSibling("log"),
                        Optional.of("no"),
                        Duration.ofMinutes(2),
                        Duration.ofMillis(1500),
                        false));
        assertThat(layout.queries()).isEqualTo(new QuerySettings(64 << 20, home.resolve("spill")));
        assertThat(layout.sites().get("no").url()).isEqualTo("jdbc:h2:" + home.resolve("data/no") + ";MODE=MySQL");
        assertThat(layout.sites().get("on"))
                .isEqualTo(new SiteLayout(
                        "on",
                        Engine.forUrl("jdbc:h2:").orElseThrow(),
                        "jdbc:h2:tcp://host/./on",
                        Optional.of("sa"),
                        Optional.of("0123"),
                        3,
                        Duration.ofSeconds(1),
                        true));
    }

    @Test
    void readsEveryKindOfTable() throws IOException {
        Map<String, TableLayout> tables = read(SITES + """
                tables:
                  line:
                    follows: {table: Orders, columns: [year, Number]}
                    fragments: {line_old: {of: old}, line_new: {of: new, at: east}}
                  orders:
                    unique: local
                    fragments:
                      old: {where: "year < 2020 and code = 'A'", at: [west, east], table: archive.Orders}
                      new: {otherwise: true, at: west}
                  '"Città"': {at: east}
                  person:
                    fragments: {names: {columns: [id, name], at: east}, pay: {columns: [id, pay], at: west}}
                """).tables();
        assertThat(tables.keySet()).containsExactly("line", "orders", "Città", "person");
        assertThat(tables.get("line").follows()).contains(new TableLayout.Follows("orders", List.of("year", "number")));
        assertThat(tables.get("line").fragments())
                .extracting(FragmentLayout::sites)
                .containsExactly(List.of("west", "east"), List.of("east"));
        assertThat(tables.get("orders").globallyUnique()).isFalse();
        assertThat(tables.get("orders").fragments())
                .extracting(FragmentLayout::table)
                .containsExactly("archive.Orders", "new");
        assertThat(tables.get("orders").fragments().get(0).where()).contains("year < 2020 and code = 'A'");
        assertThat(tables.get("orders").fragments().get(1).otherwise()).isTrue();
        assertThat(tables.get("Città").fragments().get(0).table()).isEqualTo("\"Città\"");
        assertThat(tables.get("person").fragments().get(1).columns()).containsExactly("id", "pay");
        assertThat(tables.get("person").position().line()).isEqualTo(15);
    }

    @Test
    void replacesVariablesOnce() throws IOException {
        Path file = write("""
                version: 1
                sites:
                  a:
                    url: jdbc:h2:${config.dir}/a
                    user: ${java.specification.name}|${UNSET_HERE:-sa}|${EMPTY:-x}|$${kept}
                    password: ${SECRET}
                """);
        SiteLayout site = LayoutFile.read(file.toString(), Map.of("SECRET", " ${a}$1\\ ", "EMPTY", ""))
                .layout()
                .sites()
                .get("a");
        assertThat(site.url()).isEqualTo("jdbc:h2:" + directory.toRealPath() + "/a");
        assertThat(site.user()).contains(System.getProperty("java.specification.name") + "|sa|x|${kept}");
        assertThat(site.password()).contains(" ${a}$1\\ ");
    }

    @Test
    void noticesAChangedFileOrVariable() throws IOException {
        String path = write(SITES + "name: ${NAME}").toString();
        LayoutFile first = LayoutFile.read(path, Map.of("NAME", "one"));
        assertThat(first.reread(path, Map.of("NAME", "one", "other", "ignored")))
                .isSameAs(first);
        assertThat(first.reread(path, Map.of("NAME", "two")).layout().name()).isEqualTo("two");
        write(SITES + "name: three77");
        assertThat(first.reread(path, Map.of("NAME", "one")).layout().name()).isEqualTo("three77");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsAnyUnicodeEncodingAndLineEnding(String encoding) throws IOException {
        String text = SITES + "# 😀\ntables: {café: {at: west}}\n";
        Layout clean = read(text);
        for (String mark : List.of("", "\uFEFF")) {
            for (String lineEnd : List.of("\r\n", "\r")) {
                Path file = Files.write(
                        write(""), (mark + text.replace("\n", lineEnd)).getBytes(Charset.forName(encoding)));
                assertThat(LayoutFile.read(file.toString(), Map.of()).layout()).isEqualTo(clean);
            }
        }
    }

    @Test
    void readsAResourceInsideAJar() throws IOException {
        Path jar = directory.resolve("application.jar");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            zip.putNextEntry(new ZipEntry("db/packed.yaml"));
            zip.write(SITES.getBytes(StandardCharsets.UTF_8));
        }
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
            Thread.currentThread().setContextClassLoader(loader);
            assertThat(LayoutFile.read("classpath:/db/packed.yaml", Map.of())
                            .layout()
                            .transactions()
                            .log())
                    .isEqualTo(Path.of(".intarsia/packed").toAbsolutePath());
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    private Layout read(String text) throws IOException {
        return LayoutFile.read(write(text).toString(), Map.of()).layout();
    }

    private Path write(String text) throws IOException {
        return Files.writeString(directory.resolve("My Shop.yaml"), text);
    }
}

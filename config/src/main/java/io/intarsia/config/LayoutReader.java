package io.intarsia.config;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.IllformedLocaleException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the file's settings and sites, and fills in their defaults. */
final class LayoutReader {
    static final List<String> KEYS =
            List.of("version", "name", "default-site", "collation", "transactions", "queries", "sites", "tables");
    static final List<String> TRANSACTION_KEYS =
            List.of("manager", "log", "log-site", "commit-timeout", "lock-timeout", "consistent-reads");
    static final List<String> QUERY_KEYS = List.of("memory", "spill-directory");
    static final List<String> SITE_KEYS = List.of("url", "user", "password", "pool-size", "timeout", "reopen");

    private static final long MEGABYTE = 1 << 20;
    private static final Map<String, Long> BYTES = Map.of("kb", 1024L, "mb", MEGABYTE, "gb", 1024 * MEGABYTE);
    private static final Map<String, Long> MILLISECONDS = Map.of("ms", 1L, "s", 1000L, "min", 60_000L, "h", 3_600_000L);

    private final Path directory;
    private final String defaultName;

    LayoutReader(Path directory, String defaultName) {
        this.directory = directory;
        this.defaultName = defaultName;
    }

    Layout read(YamlValue root) {
        checkVersion(root);
        YamlSection file = new YamlSection(root, KEYS);
        file.required("version");
        String name = file.optional("name").map(LayoutReader::federationName).orElse(defaultName);
        Map<String, SiteLayout> sites = sites(file.required("sites"));
        Set<String> siteNames = sites.keySet();
        return new Layout(
                name,
                file.optional("default-site")
                        .map(site -> site.reference("site", siteNames))
                        .orElse(siteNames.iterator().next()),
                file.optional("collation").flatMap(LayoutReader::collation),
                transactions(file.section("transactions", TRANSACTION_KEYS), name, siteNames, root),
                queries(file.section("queries", QUERY_KEYS)),
                sites,
                file.optional("tables")
                        .map(tables -> new TableLayoutReader(siteNames, tables).read())
                        .orElse(Map.of()));
    }

    /** Comes before the keys are checked, since a later version may have keys that this one lacks. */
    private static void checkVersion(YamlValue root) {
        YamlValue.Entry version = root.entries(YamlValue::keyword).get("version");
        if (version != null && !version.value().word().equals("1")) {
            throw version.value().error("this release of Intarsia reads only \"version: 1\"");
        }
    }

    private static String federationName(YamlValue value) {
        String name = value.name();
        if (!name.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_. -]*")) {
            throw value.error("\"name\" also names a directory, so it takes letters, digits, blanks and _ . - only");
        }
        return name;
    }

    private static Optional<String> collation(YamlValue value) {
        String tag = value.keyword().replaceFirst("\\.utf-?8$", "").replace('_', '-');
        if (tag.equals("c") || tag.equals("posix")) {
            return Optional.empty();
        }
        try {
            Locale locale = new Locale.Builder().setLanguageTag(tag).build();
            if (List.of(Locale.getISOLanguages()).contains(locale.getLanguage())) {
                return Optional.of(locale.toLanguageTag());
            }
            throw value.error("\"collation\" names no known language; it takes a tag such as en-US, or C");
        } catch (IllformedLocaleException failure) {
            throw value.error("\"collation\" takes a language tag such as en-US, or C for code point order");
        }
    }

    private TransactionSettings transactions(YamlSection section, String name, Set<String> sites, YamlValue root) {
        String manager = section.optional("manager")
                .map(value -> value.choice("atomikos", "narayana"))
                .orElse("atomikos");
        return new TransactionSettings(
                TransactionSettings.Manager.valueOf(manager.toUpperCase(Locale.ROOT)),
                section.optional("log").map(this::path).orElseGet(() -> resolve(".intarsia/" + name, root)),
                section.optional("log-site").map(site -> site.reference("site", sites)),
                section.optional("commit-timeout")
                        .map(value -> duration(value, 1))
                        .orElse(Duration.ofSeconds(30)),
                section.optional("lock-timeout")
                        .map(value -> duration(value, 0))
                        .orElse(Duration.ZERO),
                section.optional("consistent-reads").map(YamlValue::flag).orElse(true));
    }

    private QuerySettings queries(YamlSection section) {
        return new QuerySettings(
                section.optional("memory")
                        .map(value -> value.quantity(
                                BYTES, 64 * 1024, Long.MAX_VALUE, "a size of at least 64kB, in kB, MB or GB"))
                        .orElse(Math.min(Runtime.getRuntime().maxMemory() / 5, 1024 * MEGABYTE)),
                section.optional("spill-directory")
                        .map(this::path)
                        .orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir"))));
    }

    private Map<String, SiteLayout> sites(YamlValue value) {
        Map<String, SiteLayout> sites = new LinkedHashMap<>();
        value.entries(LayoutReader::siteName)
                .forEach((name, entry) -> sites.put(name, site(name, new YamlSection(entry.value(), SITE_KEYS))));
        if (sites.isEmpty()) {
            throw value.error("\"sites\" needs at least one site, indented below it");
        }
        return sites;
    }

    private static String siteName(YamlValue key) {
        if (key.word().contains(":")) {
            throw key.error("expected a site's name, a colon and a blank");
        }
        return key.name();
    }

    private SiteLayout site(String name, YamlSection section) {
        YamlValue url = section.required("url");
        Engine engine = Engine.forUrl(url.text())
                .orElseThrow(() -> url.error("\"url\" must start with " + Engine.urlPrefixes()));
        return new SiteLayout(
                name,
                engine,
                engine.withAbsolutePath(url.text(), path -> resolve(path, url).toString()),
                section.optional("user").map(YamlValue::verbatim),
                section.optional("password").map(YamlValue::verbatim),
                section.optional("pool-size")
                        .map(value -> value.integer(1, 10_000))
                        .orElse(20),
                section.optional("timeout").map(value -> duration(value, 250)).orElse(Duration.ofSeconds(10)),
                section.optional("reopen").map(YamlValue::flag).orElse(false));
    }

    private Path path(YamlValue value) {
        return resolve(value.text(), value);
    }

    private Path resolve(String path, YamlValue source) {
        try {
            return directory.resolve(path).normalize();
        } catch (InvalidPathException failure) {
            throw source.error("the path \"" + path + "\" is not valid on this system, or not in its locale: "
                    + failure.getReason());
        }
    }

    private static Duration duration(YamlValue value, long leastMillis) {
        String expected = "a time from " + leastMillis + "ms to 500h, in ms, s, min or h";
        return Duration.ofMillis(
                value.quantity(MILLISECONDS, leastMillis, Duration.ofHours(500).toMillis(), expected));
    }
}

package io.intarsia.jdbc;

import io.intarsia.config.Engine;
import io.intarsia.xa.connection.ProductVersion;
import io.intarsia.xa.connection.TestedLibrary;
import io.intarsia.xa.connection.XaConnector;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.List;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * Names the libraries that an application has replaced by versions older than Spring Boot 3.4's. They are untried but may
 * work, so this only warns. A JDBC driver that cannot work is refused when it connects.
 */
final class OldLibraries {

    private static final List<TestedLibrary> USED = List.of(
            new TestedLibrary("com.zaxxer.HikariCP", "com/zaxxer/hikari/HikariConfig", "5.1.0"),
            new TestedLibrary("com.github.ben-manes.caffeine", "com/github/benmanes/caffeine/cache/Caffeine", "3.1.8"),
            new TestedLibrary("slf4j.api", "org/slf4j/Logger", "2.0.16"),
            new TestedLibrary("org.jboss.logging.jboss-logging", "org/jboss/logging/Logger", "3.6.1"));

    private OldLibraries() {}

    static void warn() {
        List<String> old = Stream.concat(
                        Engine.ALL.stream().flatMap(engine -> ((XaConnector) engine).libraries().stream()),
                        USED.stream())
                .flatMap(library -> version(library)
                        .filter(found -> ProductVersion.of(found).isOlderThan(ProductVersion.of(library.oldest())))
                        .map(found -> "%s %s (older than %s)".formatted(library.bundle(), found, library.oldest()))
                        .stream())
                .toList();
        if (!old.isEmpty()) {
            LoggerFactory.getLogger(OldLibraries.class)
                    .warn(
                            "Intarsia is not tested with {}; raise these, or use intarsia-jdbc-all.jar",
                            String.join(", ", old));
        }
    }

    /** Empty if the library is absent, or has been merged into another jar. */
    private static Optional<String> version(TestedLibrary library) {
        URL type = OldLibraries.class.getClassLoader().getResource(library.type() + ".class");
        try {
            Manifest manifest =
                    type != null && type.openConnection() instanceof JarURLConnection jar ? jar.getManifest() : null;
            Attributes attributes = manifest == null ? new Attributes() : manifest.getMainAttributes();
            return Optional.ofNullable(attributes.getValue("Bundle-Version"))
                    .filter(version -> library.bundle().equals(attributes.getValue("Bundle-SymbolicName")));
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }
}

package io.intarsia.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import io.zonky.test.db.postgres.embedded.PgBinaryResolver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.h2.tools.Server;

/**
 * One PostgreSQL 17 and one H2 server for the whole JVM. Each starts on first use and stops at exit. If the property
 * {@code intarsia.postgres} names a jar with the binaries of another version, sites run that, and only references run 17.
 */
public final class Servers {
    public static final String USER = "postgres";
    public static final String PASSWORD = "secret";

    private static final AtomicInteger DATABASES = new AtomicInteger();
    private static final String SITE_BINARIES = System.getProperty("intarsia.postgres", "");

    private Servers() {}

    /** The URL of a new, empty PostgreSQL database in UTF-8 that orders text by code point. */
    public static String newPostgres() throws SQLException {
        return newPostgres("");
    }

    /** The URL of a new PostgreSQL database, made with these options of CREATE DATABASE. */
    public static String newPostgres(String options) throws SQLException {
        return newDatabase(Postgres.SERVER, options);
    }

    /** Like {@link #newPostgres}, but always on PostgreSQL 17, whose answers are the ones to give. */
    public static String newReference(String options) throws SQLException {
        return newDatabase(SITE_BINARIES.isEmpty() ? Postgres.SERVER : Reference.SERVER, options);
    }

    public static String newReference() throws SQLException {
        return newReference("");
    }

    private static String newDatabase(EmbeddedPostgres postgres, String options) throws SQLException {
        String name = "db" + DATABASES.incrementAndGet();
        String server = "jdbc:postgresql://127.0.0.1:" + postgres.getPort() + "/";
        execute(server + "postgres", "create database " + name + " " + options);
        return server + name;
    }

    /** The major version of the PostgreSQL that sites run. */
    public static int postgresVersion() throws SQLException {
        try (Connection connection =
                connect("jdbc:postgresql://127.0.0.1:" + Postgres.SERVER.getPort() + "/postgres")) {
            return connection.getMetaData().getDatabaseMajorVersion();
        }
    }

    /** The URL of a new, empty database on the H2 server. */
    public static String newH2() {
        return "jdbc:h2:tcp://127.0.0.1:" + H2.SERVER.getPort() + "/./db" + DATABASES.incrementAndGet()
                + ";DB_CLOSE_DELAY=-1";
    }

    public static Connection connect(String url) throws SQLException {
        return DriverManager.getConnection(url, USER, PASSWORD);
    }

    public static void execute(String url, String... statements) throws SQLException {
        try (Connection connection = connect(url);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    /** A PostgreSQL that is ready for two-phase commit, for callers that need a server of their own. */
    public static EmbeddedPostgres.Builder postgres() {
        return SITE_BINARIES.isEmpty() ? postgres17() : postgres17().setPgBinaryResolver(SiteBinaries.INSTANCE);
    }

    private static EmbeddedPostgres.Builder postgres17() {
        return EmbeddedPostgres.builder()
                .setPGStartupWait(Duration.ofSeconds(90))
                .setLocaleConfig("locale", "C")
                .setServerConfig("listen_addresses", "127.0.0.1")
                .setServerConfig("max_prepared_transactions", "200")
                .setServerConfig("jit", "off")
                .setErrorRedirector(ProcessBuilder.Redirect.DISCARD)
                .setOutputRedirector(ProcessBuilder.Redirect.DISCARD);
    }

    private static EmbeddedPostgres start(EmbeddedPostgres.Builder server) {
        try {
            return server.start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static final class Postgres {
        static final EmbeddedPostgres SERVER = start(postgres());
    }

    private static final class Reference {
        static final EmbeddedPostgres SERVER = start(postgres17());
    }

    private enum SiteBinaries implements PgBinaryResolver {
        INSTANCE;

        @Override
        public InputStream getPgBinary(String system, String hardware) throws IOException {
            try (ZipFile jar = new ZipFile(SITE_BINARIES)) {
                ZipEntry archive = jar.stream()
                        .filter(entry -> entry.getName().endsWith(".txz"))
                        .findFirst()
                        .orElseThrow();
                return new ByteArrayInputStream(jar.getInputStream(archive).readAllBytes());
            }
        }
    }

    private static final class H2 {
        static final Server SERVER = start();

        private static Server start() {
            System.setProperty("h2.bindAddress", "127.0.0.1");
            try {
                Path directory = Files.createTempDirectory("intarsia-h2");
                Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(directory)));
                return Server.createTcpServer(
                                "-tcpPort", "0", "-tcpDaemon", "-ifNotExists", "-baseDir", directory.toString())
                        .start();
            } catch (IOException | SQLException failure) {
                throw new IllegalStateException("the H2 server did not start", failure);
            }
        }

        private static void delete(Path directory) {
            try (Stream<Path> files = Files.walk(directory)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}

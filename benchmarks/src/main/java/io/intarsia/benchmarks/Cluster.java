package io.intarsia.benchmarks;

import io.intarsia.federation.session.Federations;
import io.intarsia.testing.Servers;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.stream.Stream;

/** A PostgreSQL server that forces its commits to disk, and a directory for a benchmark's files. */
final class Cluster implements AutoCloseable {
    private final Path directory = Files.createTempDirectory("intarsia-benchmark");
    private final EmbeddedPostgres server = Servers.postgres()
            .setServerConfig("fsync", "on")
            .setServerConfig("synchronous_commit", "on")
            .setServerConfig("shared_buffers", "512MB")
            .setServerConfig("max_connections", "1000")
            .setServerConfig("max_prepared_transactions", "400")
            .start();
    private int names;

    Cluster() throws IOException {}

    int port() {
        return server.getPort();
    }

    /** The URL of a new database, in which these statements have run. */
    String newDatabase(String... statements) throws SQLException {
        String name = newName();
        Servers.execute(url("postgres"), "create database " + name);
        Servers.execute(url(name), statements);
        return url(name);
    }

    String newName() {
        return "n" + ++names;
    }

    Path newFile(String content) throws IOException {
        return Files.writeString(directory.resolve(newName() + ".yaml"), content);
    }

    private String url(String database) {
        return "jdbc:postgresql://127.0.0.1:" + port() + "/" + database;
    }

    @Override
    public void close() throws IOException {
        Federations.closeIdle();
        server.close();
        try (Stream<Path> files = Files.walk(directory)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(path -> path.toFile().delete());
        }
    }
}

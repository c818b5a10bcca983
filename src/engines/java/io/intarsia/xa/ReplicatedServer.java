package io.intarsia.xa;

import io.intarsia.testing.Servers;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/** A PostgreSQL primary and its synchronous standby. */
final class ReplicatedServer implements AutoCloseable {
    final Node primary;
    final Node standby;

    /** One server, which can be stopped and started again on the same files. */
    static final class Node {
        private final Path directory;
        private final int port;
        private EmbeddedPostgres server;

        private Node(Path directory) throws IOException {
            this.directory = directory;
            try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                port = free.getLocalPort();
            }
        }

        String url() {
            return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
        }

        void start() {
            server = Bank.unchecked(() -> builder(directory).setPort(port).start());
        }

        void stop() {
            Bank.unchecked(() -> {
                server.close();
                return true;
            });
        }

        void execute(String... statements) {
            Bank.unchecked(() -> {
                Servers.execute(url(), statements);
                return true;
            });
        }
    }

    /** Both begin as copies of the template. The settings are lines of postgresql.conf. */
    ReplicatedServer(Path template, Path directory, String settings) throws IOException {
        primary = new Node(copy(template, directory.resolve("primary")));
        standby = new Node(copy(template, directory.resolve("standby")));
        Files.writeString(
                primary.directory.resolve("postgresql.auto.conf"), "synchronous_standby_names = '*'\n" + settings);
        Files.writeString(
                standby.directory.resolve("postgresql.auto.conf"),
                "primary_conninfo = 'host=127.0.0.1 user=postgres port=" + primary.port + "'\n");
        Files.createFile(standby.directory.resolve("standby.signal"));
        primary.start();
        standby.start();
    }

    /** Leaves a stopped cluster there, with the bank's accounts. */
    static void createTemplate(Path directory) throws IOException {
        Node node = new Node(directory);
        node.start();
        new Bank(directory, List.of(node.url())).filled();
        node.stop();
    }

    /** Its commits do not wait for the standby unless they ask to: the embedded server's synchronous_commit is off. */
    private static EmbeddedPostgres.Builder builder(Path directory) {
        return Servers.postgres()
                .setDataDirectory(directory)
                .setCleanDataDirectory(false)
                .setRegisterShutdownHook(false)
                .setServerConfig("unix_socket_directories", "")
                .setServerConfig("shared_buffers", "16MB");
    }

    private static Path copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file)), StandardCopyOption.COPY_ATTRIBUTES);
            }
        }
        return to;
    }

    /** Both hosts, in this order. */
    static String url(Node first, Node second) {
        return first.url().replace("/postgres", ",127.0.0.1:" + second.port + "/postgres");
    }

    void promote() {
        standby.execute("select pg_promote()");
    }

    @Override
    public void close() {
        primary.stop();
        standby.stop();
    }
}

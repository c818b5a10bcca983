package io.intarsia.xa;

import io.intarsia.testing.Servers;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.h2.tools.Server;

/** A database server in a process of its own, behind a proxy, that can be killed and started again on the same files. */
final class MortalServer implements AutoCloseable {
    final LossyProxy proxy;
    private final ServerKind engine;
    private final Path directory;
    private final int port;
    private ProcessHandle process;
    private EmbeddedPostgres postgres;

    MortalServer(ServerKind engine, Path directory) throws IOException {
        this.engine = engine;
        this.directory = directory;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        proxy = new LossyProxy(port);
        start();
    }

    String url() {
        return engine == ServerKind.H2
                ? "jdbc:h2:tcp://127.0.0.1:" + proxy.port()
                        + "/./bank;DB_CLOSE_DELAY=-1;REUSE_SPACE=FALSE;WRITE_DELAY=0"
                : "jdbc:postgresql://127.0.0.1:" + proxy.port() + "/postgres";
    }

    void start() throws IOException {
        if (engine == ServerKind.POSTGRESQL) {
            startPostgres(10);
            return;
        }
        Process server = Application.java(MortalServer.class, List.of(Integer.toString(port), directory.toString()))
                .redirectErrorStream(true)
                .start();
        process = server.toHandle();
        String line = server.inputReader().readLine();
        if (!"running".equals(line)) {
            throw new IOException("H2 printed: " + line);
        }
    }

    void startPostgres(int preparedTransactions) throws IOException {
        Path pidFile = directory.resolve("postmaster.pid");
        Files.deleteIfExists(pidFile);
        Files.deleteIfExists(directory.resolve("epg-lock"));
        postgres = Servers.postgres()
                .setPort(port)
                .setDataDirectory(directory)
                .setCleanDataDirectory(false)
                .setRegisterShutdownHook(false)
                .setServerConfig("unix_socket_directories", "")
                .setServerConfig("shared_buffers", "16MB")
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("max_prepared_transactions", Integer.toString(preparedTransactions))
                .start();
        process = ProcessHandle.of(Long.parseLong(Files.readAllLines(pidFile).get(0)))
                .orElseThrow();
    }

    /** As by kill -9, of the server and all its processes. */
    void kill() {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
        // A process that nobody has reaped counts as alive, but has no command.
        Eventually.holds(
                () -> children.stream().allMatch(child -> child.info().command().isEmpty()) && refusesConnections());
    }

    private boolean refusesConnections() {
        try {
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            return false;
        } catch (IOException refused) {
            return true;
        }
    }

    @Override
    public void close() throws IOException {
        if (postgres != null) {
            postgres.close();
        } else {
            kill();
        }
        proxy.close();
    }

    public static void main(String[] arguments) throws SQLException {
        Server.createTcpServer("-tcpPort", arguments[0], "-ifNotExists", "-baseDir", arguments[1])
                .start();
        System.out.println("running");
        Application.haltWithParent();
    }
}

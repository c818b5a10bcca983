package io.intarsia.xa;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;

/** A loopback pooler for a server that asks no password. Like real ones, it announces a process number of its own. */
final class MockPooler implements AutoCloseable {
    enum Mode {
        SESSION,
        /** A session is lent for one transaction, the one that was given back last. */
        TRANSACTION,
        /** The same, but the sessions take turns. */
        ROUND_ROBIN
    }

    private record Server(Socket socket, ByteBuffer greeting) {}

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Deque<Server> idle = new ConcurrentLinkedDeque<>();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final URI target;
    private final Mode mode;

    MockPooler(String url, Mode mode) throws IOException {
        this.target = URI.create(url.substring("jdbc:".length()));
        this.mode = mode;
        inBackground(() -> {
            while (true) {
                Socket client = listener.accept();
                inBackground(() -> serve(client));
            }
        });
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:" + listener.getLocalPort() + target.getPath() + "?sslmode=disable";
    }

    private void serve(Socket client) throws IOException {
        sockets.add(client);
        client.setTcpNoDelay(true);
        byte[] startUp = read(client, 0);
        Server server = connect(startUp);
        client.getOutputStream().write(server.greeting().array());
        if (mode == Mode.ROUND_ROBIN) {
            idle.add(connect(startUp));
        }
        boolean free = true;
        while (true) {
            if (free && mode != Mode.SESSION) {
                idle.add(server);
            }
            byte[] message = read(client, 1);
            if (message[0] == 'X') {
                client.close();
                return;
            }
            if (free && mode != Mode.SESSION) {
                server = mode == Mode.TRANSACTION ? idle.removeLast() : idle.removeFirst();
            }
            server.socket().getOutputStream().write(message);
            free = false;
            if (message[0] == 'S' || message[0] == 'Q') {
                byte[] answer = answer(server.socket());
                free = answer[answer.length - 1] == 'I';
                client.getOutputStream().write(answer);
            }
        }
    }

    private Server connect(byte[] startUp) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), target.getPort());
        sockets.add(socket);
        socket.setTcpNoDelay(true);
        socket.getOutputStream().write(startUp);
        return new Server(socket, ByteBuffer.wrap(answer(socket)));
    }

    /** All messages up to ReadyForQuery. */
    private static byte[] answer(Socket server) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        byte[] message;
        do {
            message = read(server, 1);
            if (message[0] == 'K') {
                ByteBuffer.wrap(message).putInt(5, -1);
            }
            all.write(message);
        } while (message[0] != 'Z');
        return all.toByteArray();
    }

    /** The first message has no byte for its type. */
    private static byte[] read(Socket socket, int typeLength) throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        byte[] type = in.readNBytes(typeLength);
        int length = in.readInt();
        return ByteBuffer.allocate(typeLength + length)
                .put(type)
                .putInt(length)
                .put(in.readNBytes(length - Integer.BYTES))
                .array();
    }

    private interface Task {
        void run() throws IOException;
    }

    private static void inBackground(Task task) {
        Thread thread = new Thread(
                () -> {
                    try {
                        task.run();
                    } catch (IOException closed) {
                        // That is how each task ends.
                    }
                },
                "pooler");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}

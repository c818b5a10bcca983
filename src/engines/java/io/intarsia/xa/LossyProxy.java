package io.intarsia.xa;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** A loopback proxy that can lose one message, after which that connection stays silent until an end closes it. */
final class LossyProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final int target;
    private final AtomicInteger untilLoss = new AtomicInteger();
    private volatile AtomicBoolean watched = new AtomicBoolean();
    private volatile boolean lost;

    LossyProxy(int target) throws IOException {
        this.target = target;
        inBackground(this::accept);
    }

    int port() {
        return listener.getLocalPort();
    }

    /** Counts from 1, in both directions, on the connection that last named the table of accounts. */
    void lose(int message) {
        lost = false;
        untilLoss.set(message);
    }

    /** Returns whether the message had been reached. */
    boolean stopLosing() {
        untilLoss.set(0);
        return lost;
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                connect(listener.accept());
            } catch (IOException closedOrRefused) {
                // The loop's condition tells which.
            }
        }
    }

    private void connect(Socket client) throws IOException {
        try {
            Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
            AtomicBoolean silent = new AtomicBoolean();
            inBackground(() -> forward(client, server, silent));
            inBackground(() -> forward(server, client, silent));
        } catch (IOException refused) {
            client.close();
        }
    }

    private void forward(Socket from, Socket to, AtomicBoolean silent) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[65_536];
            int length;
            while ((length = from.getInputStream().read(buffer)) > 0) {
                // H2 sends two bytes for each character.
                if (new String(buffer, 0, length, StandardCharsets.ISO_8859_1)
                        .replace("\0", "")
                        .contains("update account")) {
                    watched = silent;
                }
                if (silent == watched && untilLoss.getAndUpdate(left -> Math.max(0, left - 1)) == 1) {
                    lost = true;
                    silent.set(true);
                }
                if (!silent.get()) {
                    to.getOutputStream().write(buffer, 0, length);
                }
            }
        } catch (IOException closed) {
            // Closing both ends passes it on.
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "proxy");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}

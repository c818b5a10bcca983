package io.intarsia.benchmarks;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A loopback proxy that can hold back what clients send, which adds that delay to each round trip. */
final class DelayingProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 500, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile Duration delay = Duration.ZERO;

    DelayingProxy(int target) throws IOException {
        threads.execute(() -> accept(target));
    }

    int port() {
        return listener.getLocalPort();
    }

    void setDelay(Duration newDelay) {
        delay = newDelay;
    }

    private void accept(int target) {
        try {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                threads.execute(() -> forward(client, server, true));
                threads.execute(() -> forward(server, client, false));
            }
        } catch (IOException closed) {
            threads.shutdownNow();
        }
    }

    private void forward(Socket from, Socket to, boolean delayed) {
        byte[] buffer = new byte[1 << 16];
        try (from;
                to) {
            to.setTcpNoDelay(true);
            OutputStream out = to.getOutputStream();
            for (int length = from.getInputStream().read(buffer);
                    length > 0;
                    length = from.getInputStream().read(buffer)) {
                Thread.sleep(delayed ? delay.toMillis() : 0);
                out.write(buffer, 0, length);
            }
        } catch (IOException | InterruptedException ended) {
            // Closing both sockets has told the other direction.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}

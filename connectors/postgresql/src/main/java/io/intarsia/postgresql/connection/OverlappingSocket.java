package io.intarsia.postgresql.connection;

import io.intarsia.xa.connection.OverlappedRequests;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.util.concurrent.TimeUnit;

/**
 * A socket to PostgreSQL that takes part in an {@link OverlappedRequests}, and waits for an answer in one system call.
 *
 * <p>A Java socket that has once waited with a timeout takes three calls for every later read. So this one leaves its
 * timeouts to a {@link SocketTimer}, and is closed when the time is up.
 */
final class OverlappingSocket extends Socket {
    /** With a shorter timeout pgjdbc only looks whether something has arrived, and goes on using the connection. */
    private static final int SHORTEST_FATAL_MILLIS = 10;

    private final SocketTimer timer = new SocketTimer(this);
    private volatile int timeoutMillis;

    @Override
    public synchronized void setSoTimeout(int milliseconds) throws SocketException {
        super.setSoTimeout(milliseconds < SHORTEST_FATAL_MILLIS ? milliseconds : 0);
        timeoutMillis = milliseconds;
    }

    @Override
    public synchronized int getSoTimeout() {
        return timeoutMillis;
    }

    @Override
    public void connect(SocketAddress site, int limit) throws IOException {
        if (limit > 0) {
            timer.start(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(limit));
        }
        try {
            super.connect(site, 0);
        } catch (IOException failure) {
            throw timer.explain(failure);
        } finally {
            timer.stop();
        }
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return new Answers(super.getInputStream());
    }

    @Override
    public synchronized void close() throws IOException {
        timer.cancel();
        super.close();
    }

    private final class Answers extends InputStream {
        private final InputStream in;

        Answers(InputStream in) {
            this.in = in;
        }

        /** The time spent on the other sites counts against this one's limit, so that silent sites time out together. */
        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int limit = timeoutMillis;
            if (limit < SHORTEST_FATAL_MILLIS) {
                OverlappedRequests.meanwhile();
                return in.read(buffer, offset, length);
            }
            long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(limit);
            OverlappedRequests.meanwhile();
            timer.start(deadline);
            try {
                return in.read(buffer, offset, length);
            } catch (IOException failure) {
                throw timer.explain(failure);
            } finally {
                timer.stop();
            }
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int available() throws IOException {
            return in.available();
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}

package io.intarsia.postgresql.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.xa.connection.OverlappedRequests;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SiteSocketTest {
    private final Socket socket = new OverlappingSocket();
    private Socket site;
    private InputStream answers;

    @BeforeEach
    void connect() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            socket.connect(server.getLocalSocketAddress());
            site = server.accept();
        }
        answers = socket.getInputStream();
    }

    @AfterEach
    void close() throws IOException {
        socket.close();
        site.close();
    }

    @Test
    void aShorterTimeoutTakesThePlaceOfALongerOne() throws IOException {
        socket.setSoTimeout(600_000);
        assertThat(exchange(200)).isEqualTo(200);

        socket.setSoTimeout(50);

        assertThat(socket.getSoTimeout()).isEqualTo(50);
        assertThatThrownBy(answers::read).isInstanceOf(SocketTimeoutException.class);
        assertThat(socket.isClosed()).isTrue();
    }

    @Test
    void theTimeoutOfAReadThatHasEndedHarmsNoLaterOne() throws Exception {
        socket.setSoTimeout(100);
        assertThat(exchange(1)).isEqualTo(1);
        socket.setSoTimeout(0);

        Thread slowSite = new Thread(() -> {
            pause();
            answer(2);
        });
        slowSite.start();

        assertThat(answers.read()).isEqualTo(2);
        slowSite.join();
    }

    @Test
    void anAnswerThatCameWhileOtherSitesTookAllTheTimeIsStillRead() throws IOException {
        socket.setSoTimeout(100);
        answer(3);
        int[] read = new int[1];

        OverlappedRequests.runAll(List.of(() -> read[0] = overlappingRead(), SiteSocketTest::pause));

        assertThat(read).containsExactly(3);
        assertThat(exchange(4)).isEqualTo(4);
    }

    @Test
    void aLookForWhatHasArrivedLeavesItOpen() throws IOException {
        socket.setSoTimeout(1);

        assertThatThrownBy(answers::read).isInstanceOf(SocketTimeoutException.class);

        socket.setSoTimeout(0);
        assertThat(exchange(5)).isEqualTo(5);
    }

    @Test
    void connectingToAServerWhoseQueueIsFullTimesOut() throws IOException {
        List<Socket> queued = new ArrayList<>();
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> {
                        while (queued.size() < 100) {
                            Socket next = new OverlappingSocket();
                            queued.add(next);
                            next.connect(server.getLocalSocketAddress(), 200);
                        }
                    })
                    .isInstanceOfAny(SocketTimeoutException.class, ConnectException.class);
        } finally {
            for (Socket each : queued) {
                each.close();
            }
        }
    }

    private int exchange(int value) throws IOException {
        answer(value);
        return answers.read();
    }

    private void answer(int value) {
        try {
            site.getOutputStream().write(value);
        } catch (IOException failure) {
            throw new AssertionError(failure);
        }
    }

    private int overlappingRead() {
        try {
            return OverlappedRequests.request(() -> {
                try {
                    return answers.read();
                } catch (IOException failure) {
                    throw new AssertionError(failure);
                }
            });
        } catch (SQLException failure) {
            throw new AssertionError(failure);
        }
    }

    private static void pause() {
        try {
            Thread.sleep(300);
        } catch (InterruptedException interrupt) {
            throw new AssertionError(interrupt);
        }
    }
}

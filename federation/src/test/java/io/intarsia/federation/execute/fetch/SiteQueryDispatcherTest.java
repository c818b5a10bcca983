package io.intarsia.federation.execute.fetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.site.SiteRows;
import io.intarsia.federation.site.SiteThreads;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SiteQueryDispatcherTest {
    private static final long WIDTH = 64;

    private final FakeStatement statement = new FakeStatement();
    private final SiteQueryDispatcher dispatcher = new SiteQueryDispatcher(statement, 0);
    private final List<FakeAnswer> answers = new CopyOnWriteArrayList<>();

    @AfterEach
    void everyAnswerIsClosed() {
        dispatcher.close();
        assertThat(answers).allMatch(answer -> answer.closed);
    }

    @Test
    void loneShortQueryIsReadWholeOnTheCallingThread() {
        Rows rows = dispatcher.submit(new SiteCursor("a", size -> new FakeAnswer(3, size), WIDTH, 10, false));
        assertThat(answers).isEmpty();
        assertThat(rows.toList()).hasSize(3);
        assertThat(answers).singleElement().satisfies(answer -> {
            assertThat(answer.fetchSize).isZero();
            assertThat(answer.threads).containsExactly(Thread.currentThread());
        });
    }

    @Test
    void allSitesAreAskedAtOnce() {
        Phaser together = new Phaser(3);
        List<Rows> all = Stream.of("a", "b", "c")
                .map(site -> submit(site, 5, together::arriveAndAwaitAdvance))
                .toList();
        assertThat(all).allSatisfy(rows -> assertThat(rows.toList()).hasSize(5));
        assertThat(answers)
                .filteredOn(answer -> answer.threads.contains(Thread.currentThread()))
                .hasSize(1);
    }

    @Test
    void readingAheadStopsAtItsAllowance() {
        Rows first = submit("a", 1, () -> {});
        IntStream.range(0, 50).forEach(index -> submit("site" + index % 5, Long.MAX_VALUE, () -> {}));
        first.toList();
        awaitIdle();
        assertThat(answers.stream().mapToLong(answer -> answer.given).sum()).isBetween(50L, 12_000L);
    }

    @Test
    void queriesThatShareSitesCanBeReadInAnyOrder() {
        Random random = new Random(7);
        record Reader(Rows rows, long size, AtomicLong read) {}
        List<Reader> readers = new ArrayList<>();
        for (int index = 0; index < 200; index++) {
            long size = random.nextInt(1_500);
            readers.add(new Reader(submit("site" + random.nextInt(3), size, () -> {}), size, new AtomicLong()));
        }
        while (!readers.isEmpty()) {
            Reader reader = readers.get(random.nextInt(readers.size()));
            Object[] row = reader.rows().next();
            if (row == null) {
                assertThat(reader.read()).hasValue(reader.size());
                readers.remove(reader);
            } else if (!row[0].equals(reader.read().getAndIncrement())) {
                throw new AssertionError("row " + row[0] + " is out of order");
            } else if (random.nextInt(2_000) == 0) {
                reader.rows().close();
                readers.remove(reader);
            } else if (random.nextInt(1_000) == 0) {
                dispatcher.pause();
            }
        }
    }

    @Test
    void refusalFailsTheStatementEvenIfItsRowsAreNotWanted() {
        SqlError refusal = SqlState.DIVISION_BY_ZERO.error("division by zero");
        Rows first = submit("a", 5, () -> {});
        Rows second = submit("b", 5, () -> {
            throw refusal;
        });
        assertThatThrownBy(dispatcher::settle).isSameAs(refusal);
        assertThatThrownBy(first::toList).isSameAs(refusal);
        assertThatThrownBy(second::close).hasCause(refusal);
    }

    @Test
    void siteThatIsDownFailsOnlyItsOwnRows() {
        SqlError down = SqlState.UNABLE_TO_CONNECT.error("site b is down");
        Rows up = submit("a", 5, () -> {});
        Rows lost = submit("b", 5, () -> {
            throw down;
        });
        dispatcher.settle();
        assertThat(up.toList()).hasSize(5);
        assertThatThrownBy(lost::next).isSameAs(down);
    }

    private Rows submit(String site, long size, Runnable onSending) {
        SiteCursor.Sender sender = fetchSize -> {
            onSending.run();
            return new FakeAnswer(size, fetchSize);
        };
        return dispatcher.submit(new SiteCursor(site, sender, WIDTH, Long.MAX_VALUE, false));
    }

    /** Abandoning cancels just while a thread is at work. */
    private void awaitIdle() {
        do {
            statement.reason.set(null);
            dispatcher.abandon(SqlState.QUERY_CANCELED.error("still at work"));
        } while (statement.reason.get() != null);
    }

    private static final class FakeStatement implements SiteQueryDispatcher.Statement {
        final AtomicReference<SqlError> reason = new AtomicReference<>();

        @Override
        public void cancel(SqlError cause) {
            reason.compareAndSet(null, cause);
        }

        @Override
        public void check() {
            SiteThreads.rethrow(reason.get());
        }
    }

    /** The numbers from 0. */
    private final class FakeAnswer implements SiteRows {
        final Set<Thread> threads = new HashSet<>();
        private final long size;
        int fetchSize;
        long given;
        boolean closed;
        private long fetched;

        FakeAnswer(long size, int fetchSize) {
            this.size = size;
            this.fetchSize = fetchSize;
            this.fetched = fetchSize == 0 ? Long.MAX_VALUE : fetchSize;
            answers.add(this);
        }

        @Override
        public boolean needsFetch() {
            return given == fetched;
        }

        @Override
        public void resize(int rows) {
            fetchSize = rows;
        }

        @Override
        public Object[] next() {
            if (closed) {
                throw new AssertionError("read after closing");
            }
            threads.add(Thread.currentThread());
            fetched += needsFetch() ? fetchSize : 0;
            return given < size ? new Object[] {given++} : null;
        }

        @Override
        public void close() {
            closed = true;
        }
    }
}

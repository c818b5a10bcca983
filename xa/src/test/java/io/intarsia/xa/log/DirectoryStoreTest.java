package io.intarsia.xa.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The log's files. */
class DirectoryStoreTest {
    @TempDir
    Path directory;

    @Test
    void aTornWriteLeavesTheTextBeforeIt() throws IOException {
        LogStore store = new DirectoryLogStore(directory);
        try (LogStore.Journal journal = store.create("log", "first")) {
            journal.write("second");
            journal.write("third");
        }
        assertThat(store.readJournal("log")).contains("third");
        try (RandomAccessFile file =
                new RandomAccessFile(directory.resolve("log").toFile(), "rw")) {
            file.seek(18);
            file.write(0);
        }
        assertThat(store.readJournal("log")).contains("second");
    }

    @Test
    void aFileOfTheFirstFormatIsRead() throws IOException {
        String text = "intarsia 1\nmanager atomikos\nsites 1f\ncommitted 7 9\n";
        ByteBuffer page = ByteBuffer.allocate(2 * 65_536)
                .putInt(0)
                .putLong(0)
                .putInt(text.length())
                .put(text.getBytes(StandardCharsets.UTF_8));
        CRC32C checksum = new CRC32C();
        checksum.update(page.array(), 4, page.position() - 4);
        Files.write(
                directory.resolve("0123456789abcdef.log"),
                page.putInt(0, (int) checksum.getValue()).array());
        assertThat(new DecisionLogs(new DirectoryLogStore(directory)).abandoned())
                .singleElement()
                .extracting(DecisionLogs.Abandoned::content)
                .isEqualTo(Optional.of(new LogContent("atomikos", Set.of("1f"), Set.of(7L, 9L))));
    }

    @Test
    void decisionsAreWrittenInTheFirstFormat() {
        assertThat(new LogContent.Writer("atomikos", Set.of("1f")).text(List.of(7L, 9L)))
                .isEqualTo("intarsia 1\nmanager atomikos\nsites 1f\ncommitted 7 9\n");
    }

    @Test
    void aLaterFormatIsNotGuessedAt() {
        assertThatThrownBy(() -> LogContent.parse("log", "intarsia 2\ncommitted 1\n"))
                .hasMessageContaining("upgrade the driver");
    }

    @Test
    void everyDecisionOfManyThreadsIsOnDiskWhenItsCallReturns() {
        DecisionLogs logs = new DecisionLogs(new DirectoryLogStore(directory));
        try (DecisionLog log = logs.create("atomikos", Set.of())) {
            LongStream.range(0, 100).parallel().forEach(number -> {
                log.recordCommit(number);
                assertThat(logs.read(log.id()).orElseThrow().committed()).contains(number);
            });
            assertThat(logs.abandoned()).isEmpty();
        }
        assertThat(logs.abandoned()).hasSize(1);
    }

    @Test
    void anInterruptDoesNotCostTheLog() {
        DecisionLogs logs = new DecisionLogs(new DirectoryLogStore(directory));
        Thread.currentThread().interrupt();
        try (DecisionLog log = logs.create("atomikos", Set.of())) {
            log.recordCommit(1);
            assertThat(logs.isHeld(log.id())).isTrue();
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }
}

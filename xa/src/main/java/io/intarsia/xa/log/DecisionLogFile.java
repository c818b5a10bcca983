package io.intarsia.xa.log;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * A file of two pages that are written in turn, so that a torn write spoils only the newer text. It has its full size
 * from the start: a write then needs no space and forces no metadata, and a shorter file is known to be damaged.
 *
 * <p>A page holds a checksum, a generation, a length and the text.
 */
final class DecisionLogFile implements Closeable {
    private static final int PAGE = 65_536;
    private static final int HEADER = Integer.BYTES + Long.BYTES + Integer.BYTES;

    /** Not a channel, which an application's interrupt would close. */
    private final RandomAccessFile file;

    private long generation;

    DecisionLogFile(Path path, String text) throws IOException {
        file = new RandomAccessFile(path.toFile(), "rwd");
        try {
            file.write(Arrays.copyOf(page(text), 2 * PAGE));
        } catch (IOException failure) {
            file.close();
            throw failure;
        }
    }

    void write(String text) throws IOException {
        generation++;
        byte[] page = page(text);
        file.seek(generation % 2 * PAGE);
        file.write(page);
    }

    private byte[] page(String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        if (bytes.length > PAGE - HEADER) {
            throw new IOException("too many transactions are unfinished");
        }
        ByteBuffer page = ByteBuffer.allocate(HEADER + bytes.length);
        page.putInt(0).putLong(generation).putInt(bytes.length).put(bytes);
        return page.putInt(0, checksum(page.array(), 0, bytes.length)).array();
    }

    /** Empty if the file is damaged. */
    static Optional<String> read(Path path) throws IOException {
        byte[] bytes;
        try (FileInputStream in = new FileInputStream(path.toFile())) {
            bytes = in.readNBytes(2 * PAGE + 1);
        }
        if (bytes.length != 2 * PAGE) {
            return Optional.empty();
        }
        ByteBuffer pages = ByteBuffer.wrap(bytes);
        return Stream.of(0, PAGE)
                .filter(start -> isSound(bytes, start))
                .max(Comparator.comparingLong(start -> pages.getLong(start + Integer.BYTES)))
                .map(start -> new String(bytes, start + HEADER, length(pages, start), StandardCharsets.UTF_8));
    }

    private static boolean isSound(byte[] bytes, int start) {
        ByteBuffer pages = ByteBuffer.wrap(bytes);
        int length = length(pages, start);
        return length > 0 && length <= PAGE - HEADER && pages.getInt(start) == checksum(bytes, start, length);
    }

    private static int length(ByteBuffer pages, int start) {
        return pages.getInt(start + HEADER - Integer.BYTES);
    }

    private static int checksum(byte[] bytes, int start, int length) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, start + Integer.BYTES, HEADER - Integer.BYTES + length);
        return (int) checksum.getValue();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}

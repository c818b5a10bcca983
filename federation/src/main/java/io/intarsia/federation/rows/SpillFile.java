package io.intarsia.federation.rows;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file that only its owner can read. It is opened to be deleted on closing, which on Unix unlinks it at once, so not
 * even a killed process leaves it behind.
 */
final class SpillFile {
    /** Where some bytes lie in the file. */
    record Extent(long offset, int length) {}

    private final Path directory;
    private final FileChannel channel;
    private long size;

    private SpillFile(Path directory, FileChannel channel) {
        this.directory = directory;
        this.channel = channel;
    }

    static SpillFile create(Path directory) {
        try {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            Path path = Files.createTempFile(directory, "intarsia-", ".spill");
            try {
                return new SpillFile(directory, FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE));
            } catch (IOException failure) {
                Files.deleteIfExists(path);
                throw failure;
            }
        } catch (IOException failure) {
            throw error(directory, failure);
        }
    }

    Extent append(ByteBuffer bytes) {
        Extent extent = new Extent(size, bytes.remaining());
        try {
            while (bytes.hasRemaining()) {
                size += channel.write(bytes, size);
            }
        } catch (IOException failure) {
            throw error(directory, failure);
        }
        return extent;
    }

    ByteBuffer read(Extent extent) {
        ByteBuffer bytes = ByteBuffer.allocate(extent.length());
        try {
            while (bytes.hasRemaining()) {
                if (channel.read(bytes, extent.offset() + bytes.position()) < 0) {
                    throw new EOFException();
                }
            }
        } catch (IOException failure) {
            throw error(directory, failure);
        }
        return bytes.flip();
    }

    void close() {
        try {
            channel.close();
        } catch (IOException ignored) {
            // The descriptor is given back all the same, and nobody needs the contents any more.
        }
    }

    private static SqlError error(Path directory, IOException failure) {
        return SqlState.IO_ERROR.error(
                "could not use a temporary file in " + directory + " (" + failure
                        + "); make room there, or change the memory or the spill directory in the file's queries section",
                failure);
    }
}

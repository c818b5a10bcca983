package io.intarsia.xa.log;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;

/**
 * An empty file that a living process keeps locked. On POSIX systems a process loses its lock when it closes any
 * descriptor of the file, so a probe must never close one of a file that this JVM has locked.
 */
final class LockFile implements Closeable {
    /** The open files that this JVM has locked, or that another copy of the driver in it has. */
    private static final Map<Path, FileChannel> OPEN = new HashMap<>();

    private final Path path;

    private LockFile(Path path) {
        this.path = path;
    }

    static synchronized LockFile hold(Path path) throws IOException {
        FileChannel channel = new RandomAccessFile(path.toFile(), "rw").getChannel();
        try {
            if (channel.tryLock() == null) {
                throw new IOException(path + " is locked by another process");
            }
        } catch (IOException failure) {
            channel.close();
            throw failure;
        }
        OPEN.put(path, channel);
        return new LockFile(path);
    }

    static synchronized boolean isHeld(Path path) throws IOException {
        FileChannel channel = OPEN.remove(path);
        if (channel == null) {
            try {
                channel = FileChannel.open(path, StandardOpenOption.READ);
            } catch (NoSuchFileException gone) {
                return false;
            }
        }
        try {
            // Shared, so that two probes do not take each other for the holder.
            boolean held = channel.tryLock(0, Long.MAX_VALUE, true) == null;
            channel.close();
            return held;
        } catch (OverlappingFileLockException heldInThisJvm) {
            OPEN.put(path, channel);
            return true;
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (LockFile.class) {
            FileChannel channel = OPEN.remove(path);
            if (channel != null) {
                channel.close();
            }
        }
    }
}

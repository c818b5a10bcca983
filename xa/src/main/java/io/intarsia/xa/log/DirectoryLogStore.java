package io.intarsia.xa.log;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs as the files of a directory. A journal is held through a lock file beside it. */
public final class DirectoryLogStore implements LogStore {
    private static final Logger LOGGER = LoggerFactory.getLogger(DirectoryLogStore.class);
    private static final String LOCK = ".lock";
    private static final String UNFINISHED = ".new";

    private final Path directory;

    public DirectoryLogStore(Path directory) {
        this.directory = directory.toAbsolutePath().normalize();
    }

    /** The lock comes first, so that nobody sees a living process's journal unlocked. */
    @Override
    public Journal create(String name, String text) {
        try {
            Files.createDirectories(directory);
            LockFile lock = LockFile.hold(directory.resolve(name + LOCK));
            try {
                DecisionLogFile file = new DecisionLogFile(directory.resolve(name), text);
                force(directory);
                force(directory.resolve(".."));
                return new OpenJournal(directory.resolve(name), file, lock);
            } catch (IOException failure) {
                lock.close();
                remove(name);
                throw failure;
            }
        } catch (IOException failure) {
            throw error("written", failure);
        }
    }

    @Override
    public List<String> names() {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> !name.endsWith(LOCK) && !name.endsWith(UNFINISHED))
                    .toList();
        } catch (IOException failure) {
            throw error("read", failure);
        }
    }

    @Override
    public boolean isHeld(String journal) {
        try {
            return LockFile.isHeld(directory.resolve(journal + LOCK));
        } catch (IOException failure) {
            throw error("read", failure);
        }
    }

    @Override
    public Optional<String> readJournal(String name) {
        Path file = directory.resolve(name);
        try {
            // The writer may have died between handing over its last text and seeing it on disk.
            force(file);
            return Optional.of(DecisionLogFile.read(file)
                    .orElseThrow(() ->
                            SqlState.DATA_CORRUPTED.error("the transaction log " + file + " is truncated or damaged")));
        } catch (IOException failure) {
            if (Files.notExists(file)) {
                return Optional.empty();
            }
            throw error("read", failure);
        }
    }

    @Override
    public void writeNote(String name, String text) {
        try {
            Files.createDirectories(directory);
            Path draft = Files.writeString(
                    directory.resolve(UUID.randomUUID() + UNFINISHED),
                    text,
                    StandardOpenOption.CREATE_NEW,
                    StandardOpenOption.DSYNC);
            Files.move(draft, directory.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            force(directory);
        } catch (IOException failure) {
            throw error("written", failure);
        }
    }

    @Override
    public Optional<String> readNote(String name) {
        try {
            return Optional.of(Files.readString(directory.resolve(name)));
        } catch (NoSuchFileException gone) {
            return Optional.empty();
        } catch (IOException failure) {
            throw error("read", failure);
        }
    }

    @Override
    public void remove(String name) {
        try {
            Files.deleteIfExists(directory.resolve(name));
            Files.deleteIfExists(directory.resolve(name + LOCK));
        } catch (IOException failure) {
            throw error("written", failure);
        }
    }

    private static void force(Path path) throws IOException {
        boolean interrupted = Thread.interrupted();
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
            channel.force(true);
        } catch (AccessDeniedException failure) {
            LOGGER.debug("{} cannot be forced to disk, as is usual on Windows", path, failure);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private SqlError error(String action, IOException failure) {
        return SqlState.IO_ERROR.error(
                "the transaction log in %s cannot be %s (%s); make room there, or set transactions.log or transactions.log-site"
                        .formatted(directory, action, failure),
                failure);
    }

    private final class OpenJournal implements Journal {
        private final Path path;
        private final DecisionLogFile file;
        private final LockFile lock;

        OpenJournal(Path path, DecisionLogFile file, LockFile lock) {
            this.path = path;
            this.file = file;
            this.lock = lock;
        }

        @Override
        public void write(String text) {
            try {
                file.write(text);
            } catch (IOException failure) {
                throw error("written", failure);
            }
        }

        @Override
        public boolean isHeld() {
            return Files.exists(path);
        }

        @Override
        public void close() {
            try (lock) {
                file.close();
            } catch (IOException failure) {
                LOGGER.warn("A transaction log in {} did not close in good order", directory, failure);
            }
        }
    }
}

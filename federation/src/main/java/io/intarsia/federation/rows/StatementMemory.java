package io.intarsia.federation.rows;

import io.intarsia.config.QuerySettings;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The memory and the files of one statement. Closing it removes whatever files are left. */
public final class StatementMemory implements AutoCloseable {
    private static final long LARGEST_PAGE = 64 * 1024;
    private static final int PAGES_IN_BUDGET = 256;
    private static final int GUARANTEED_PAGES = 4;

    private final QuerySettings settings;
    private final Runnable checkpoint;
    private final Set<SpillFile> files = new HashSet<>();
    private long reserved;
    private long spilledBytes;

    /** The checkpoint is run now and then during long work, and stops it by throwing. */
    public StatementMemory(QuerySettings settings, Runnable checkpoint) {
        this.settings = settings;
        this.checkpoint = checkpoint;
    }

    public long budget() {
        return settings.memory();
    }

    public Path spillDirectory() {
        return settings.spillDirectory();
    }

    /** The bytes of the budget that are now in use. */
    public long reserved() {
        return reserved;
    }

    public int openFiles() {
        return files.size();
    }

    /** The bytes written to files so far. */
    public long spilledBytes() {
        return spilledBytes;
    }

    public Reservation newReservation() {
        return new Reservation();
    }

    @Override
    public void close() {
        if (!files.isEmpty()) {
            List.copyOf(files).forEach(this::remove);
        }
    }

    /** Throws if the work should stop. */
    public void checkpoint() {
        checkpoint.run();
    }

    /** How much of the heap the rows take that are written and read back together. */
    long pageBytes() {
        return Math.min(LARGEST_PAGE, budget() / PAGES_IN_BUDGET);
    }

    SpillFile newFile() {
        SpillFile file = SpillFile.create(settings.spillDirectory());
        files.add(file);
        return file;
    }

    void countSpilled(long bytes) {
        spilledBytes += bytes;
    }

    void remove(SpillFile file) {
        files.remove(file);
        file.close();
    }

    /** One container's part of the budget. */
    public final class Reservation {
        private long held;

        private Reservation() {}

        /**
         * Takes more memory, unless the container should spill instead. None gets more than two thirds of what the
         * others leave, so that an early one cannot starve the later ones, and each is sure of a few pages.
         */
        public boolean tryGrow(long bytes) {
            long wanted = held + bytes;
            if (wanted > 2 * (budget() - reserved - bytes) && wanted > GUARANTEED_PAGES * pageBytes()) {
                return false;
            }
            grow(bytes);
            return true;
        }

        /** Takes memory without which the container could make no progress. */
        public void grow(long bytes) {
            held += bytes;
            reserved += bytes;
        }

        /** Gives all back. The reservation may grow again. */
        public void release() {
            reserved -= held;
            held = 0;
        }
    }
}

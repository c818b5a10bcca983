package io.intarsia.h2.connection;

import io.intarsia.error.SqlState;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.locks.Lock;

/**
 * The file of an embedded H2 database.
 *
 * <p>After a crash H2 looks for its newest data at the end of the file and where the file's header points. But when it
 * writes into reused space it leaves the header one write behind, so commits that were forced to disk are not found
 * again. This brings the header up to date. No SQL command does, so a server is out of reach.
 */
final class H2DatabaseFile {
    private final Object store;
    private final Object file;
    private final Lock writing;
    private final Method writeHeader;

    private H2DatabaseFile(Object store) throws ReflectiveOperationException {
        this.store = store;
        this.file = H2Library.get(store, "getFileStore");
        Field lock = H2Library.type("org.h2.mvstore.FileStore").getDeclaredField("saveChunkLock");
        lock.setAccessible(true);
        this.writing = (Lock) lock.get(file);
        this.writeHeader = H2Library.type("org.h2.mvstore.RandomAccessStore").getDeclaredMethod("writeStoreHeader");
        writeHeader.setAccessible(true);
    }

    /** Empty for a server, a read-only database, or a version of H2 that is built otherwise. */
    static Optional<H2DatabaseFile> of(Connection connection) throws SQLException {
        try {
            Object database = H2Library.get(H2Library.get(connection, "getSession"), "getDatabase");
            return connection.isReadOnly()
                    ? Optional.empty()
                    : Optional.of(new H2DatabaseFile(H2Library.get(H2Library.get(database, "getStore"), "getMvStore")));
        } catch (ReflectiveOperationException outOfReach) {
            return Optional.empty();
        }
    }

    /** After CHECKPOINT SYNC. H2 first waits for its own writes in the background, which that command does not. */
    void forceHeader() throws SQLException {
        try {
            store.getClass()
                    .getMethod("executeFilestoreOperation", Runnable.class)
                    .invoke(store, (Runnable) this::writeHeader);
            store.getClass().getMethod("sync").invoke(store);
        } catch (ReflectiveOperationException failure) {
            throw new SQLException(
                    "the header of the database's file could not be written", SqlState.IO_ERROR.code(), failure);
        }
    }

    private void writeHeader() {
        writing.lock();
        try {
            writeHeader.invoke(file);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        } finally {
            writing.unlock();
        }
    }
}

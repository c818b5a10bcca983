package io.intarsia.xa.engine;

import java.lang.reflect.Field;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import org.h2.engine.SessionRemote;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.value.Transfer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reaches beneath H2's JDBC connection, which ignores both {@code setNetworkTimeout} and {@code abort}. */
final class H2Sockets {
    private static final Logger LOGGER = LoggerFactory.getLogger(H2Sockets.class);
    private static final Optional<Field> TRANSFERS = transfers();

    private H2Sockets() {}

    private static Optional<Field> transfers() {
        try {
            Field field = SessionRemote.class.getDeclaredField("transferList");
            field.setAccessible(true);
            return Optional.of(field);
        } catch (NoSuchFieldException | RuntimeException failure) {
            LOGGER.warn("With this H2 driver, a server that stops answering is waited for without limit", failure);
            return Optional.empty();
        }
    }

    static boolean areReachable() {
        return TRANSFERS.isPresent();
    }

    /** Empty for an embedded database. */
    static Optional<Socket> of(JdbcConnection connection) {
        if (TRANSFERS.isEmpty() || !(connection.getSession() instanceof SessionRemote remote)) {
            return Optional.empty();
        }
        try {
            List<?> transfers = (List<?>) TRANSFERS.get().get(remote);
            return Optional.of(((Transfer) transfers.get(0)).getSocket());
        } catch (IllegalAccessException failure) {
            throw new IllegalStateException(failure);
        }
    }

    static void closeSession(JdbcConnection connection) {
        try {
            Optional.ofNullable(connection.getSession()).ifPresent(org.h2.engine.Session::close);
        } catch (DbException failure) {
            LOGGER.debug("An H2 session did not close in good order", failure);
        }
    }
}

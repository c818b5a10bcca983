package io.intarsia.h2.connection;

import java.lang.reflect.Field;
import java.net.Socket;
import java.sql.Connection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reaches beneath H2's JDBC connection, which ignores both {@code setNetworkTimeout} and {@code abort}. */
final class H2Sockets {
    private static final Logger LOGGER = LoggerFactory.getLogger(H2Sockets.class);
    private static final Optional<Field> TRANSFERS = transfers();

    private H2Sockets() {}

    private static Optional<Field> transfers() {
        try {
            Field field = H2Library.type("org.h2.engine.SessionRemote").getDeclaredField("transferList");
            field.setAccessible(true);
            return Optional.of(field);
        } catch (ReflectiveOperationException | RuntimeException failure) {
            LOGGER.warn("With this H2 driver, a server that stops answering is waited for without limit", failure);
            return Optional.empty();
        }
    }

    static boolean areReachable() {
        return TRANSFERS.isPresent();
    }

    /** Empty for an embedded database. */
    static Optional<Socket> of(Connection connection) {
        try {
            Object session = call(connection, "getSession");
            if (TRANSFERS.isEmpty() || !TRANSFERS.get().getDeclaringClass().isInstance(session)) {
                return Optional.empty();
            }
            List<?> transfers = (List<?>) TRANSFERS.get().get(session);
            return Optional.ofNullable((Socket) call(transfers.get(0), "getSocket"));
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    /** Closes the socket, or else the session of an embedded database. */
    static void sever(Connection connection, Optional<Socket> socket) {
        try {
            Object beneath = socket.isPresent() ? socket.get() : call(connection, "getSession");
            if (beneath != null) {
                call(beneath, "close");
            }
        } catch (ReflectiveOperationException failure) {
            LOGGER.debug("An H2 session did not close in good order", failure);
        }
    }

    private static @Nullable Object call(Object target, String method) throws ReflectiveOperationException {
        return (target instanceof Socket ? Socket.class : target.getClass())
                .getMethod(method)
                .invoke(target);
    }
}

package io.intarsia.h2.connection;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.h2.api.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * Finds H2's classes. H2 writes their names into its database files, so the all-in-one jar cannot rename them as it
 * does its other libraries: it holds H2's jar whole, for a class loader of its own. Hence no other class names one.
 */
final class H2Library {
    private static final int MOST_NEW_DIRECTORIES = 16;
    private static final String BUNDLED = "/META-INF/intarsia/h2.jar";
    private static final ClassLoader LOADER = loader();

    private H2Library() {}

    static Class<?> type(String name) throws ClassNotFoundException {
        return Class.forName(name, false, LOADER);
    }

    static String version() throws SQLException {
        return version(LOADER)
                .orElseThrow(() -> new SQLException("H2 2.x is not on the class path", "08001"))
                .toString();
    }

    /** Calls a public method that takes nothing and gives something. */
    static Object get(Object target, String method) throws ReflectiveOperationException {
        return Objects.requireNonNull(target.getClass().getMethod(method).invoke(target));
    }

    /**
     * Sites open at the same moment, and H2 fails if another thread creates a shared directory just before it does.
     * That directory then exists, so each new try gets at least one level further.
     */
    static Connection connect(String url, Properties properties) throws SQLException {
        for (int tries = 1; ; tries++) {
            try {
                return open(url, properties);
            } catch (SQLException failure) {
                if (failure.getErrorCode() != ErrorCode.FILE_CREATION_FAILED_1 || tries == MOST_NEW_DIRECTORIES) {
                    throw failure;
                }
            }
        }
    }

    /** Not through H2's driver, which would register itself for the application's URLs. */
    private static Connection open(String url, Properties properties) throws SQLException {
        try {
            return (Connection) type("org.h2.jdbc.JdbcConnection")
                    .getConstructor(String.class, Properties.class, String.class, Object.class, boolean.class)
                    .newInstance(url, properties, null, null, false);
        } catch (InvocationTargetException failure) {
            throw failure.getCause() instanceof SQLException refusal
                    ? refusal
                    : new SQLException("H2 failed to connect", "08001", failure.getCause());
        } catch (ReflectiveOperationException failure) {
            throw new SQLException("H2 2.x is not on the class path", "08001", failure);
        }
    }

    /** The message of a failure without the SQL and the error code; empty if it is not H2's. */
    static Optional<String> originalMessage(SQLException failure) {
        try {
            return Optional.ofNullable(
                    (String) failure.getClass().getMethod("getOriginalMessage").invoke(failure));
        } catch (ReflectiveOperationException other) {
            return Optional.empty();
        }
    }

    /** An application's own H2 of the same version is shared, and with it its embedded and in-memory databases. */
    private static ClassLoader loader() {
        ClassLoader own = H2Library.class.getClassLoader();
        try (InputStream jar = H2Library.class.getResourceAsStream(BUNDLED)) {
            if (jar == null) {
                return own;
            }
            ClassLoader bundled = new NestedJar(jar);
            return version(bundled).equals(version(own)) ? own : bundled;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Optional<Object> version(ClassLoader loader) {
        try {
            return Optional.of(Class.forName("org.h2.engine.Constants", true, loader)
                    .getField("VERSION")
                    .get(null));
        } catch (ReflectiveOperationException absent) {
            return Optional.empty();
        }
    }

    /** Sees only the JDK and one jar, which it keeps in memory. */
    private static final class NestedJar extends ClassLoader {
        private final Map<String, byte[]> entries = new HashMap<>();

        NestedJar(InputStream jar) throws IOException {
            super("intarsia-h2", getPlatformClassLoader());
            ZipInputStream zip = new ZipInputStream(new BufferedInputStream(jar));
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                entries.put(entry.getName(), zip.readAllBytes());
            }
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] bytes = entries.get(name.replace('.', '/') + ".class");
            if (bytes == null) {
                throw new ClassNotFoundException(name);
            }
            return defineClass(name, bytes, 0, bytes.length);
        }

        @Override
        public @Nullable InputStream getResourceAsStream(String name) {
            byte[] bytes = entries.get(name);
            return bytes == null ? super.getResourceAsStream(name) : new ByteArrayInputStream(bytes);
        }
    }
}

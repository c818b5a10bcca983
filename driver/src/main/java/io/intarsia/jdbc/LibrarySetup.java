package io.intarsia.jdbc;

import java.sql.SQLException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the libraries that the driver uses from printing anything, and from serving the application unasked. */
final class LibrarySetup {
    private static final String ROOT = "io.intarsia";

    /** Held, because java.util.logging forgets a logger, and its level, that nobody holds. */
    private static final Logger PARENT_LOGGER = Logger.getLogger(ROOT);

    private static boolean prepared;

    private LibrarySetup() {}

    /** In the all-in-one jar, everything is logged under this logger. */
    static Logger parentLogger() {
        return PARENT_LOGGER;
    }

    /** To be called before any library is used. */
    static synchronized void prepare() throws SQLException {
        if (prepared) {
            return;
        }
        prepared = true;
        if (org.postgresql.Driver.class.getName().startsWith(ROOT)) {
            prepareAllInOneJar();
        } else {
            startSlf4jQuietly();
            OldLibraries.warn();
        }
    }

    /** Its own SLF4J writes to java.util.logging, which would print by default. Its own pgjdbc registers itself as it loads. */
    private static void prepareAllInOneJar() throws SQLException {
        if (PARENT_LOGGER.getLevel() == null) {
            PARENT_LOGGER.setLevel(Level.OFF);
        }
        org.postgresql.Driver.deregister();
    }

    /** With no provider SLF4J prints three lines as it starts, unless a property that it reads only then says otherwise. */
    private static void startSlf4jQuietly() {
        String verbosity = "slf4j.internal.verbosity";
        ClassLoader loader = LoggerFactory.class.getClassLoader();
        if (System.getProperty(verbosity) == null
                && loader.getResource("META-INF/services/org.slf4j.spi.SLF4JServiceProvider") == null) {
            System.setProperty(verbosity, "ERROR");
            LoggerFactory.getILoggerFactory();
            System.clearProperty(verbosity);
        }
    }
}

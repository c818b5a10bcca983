package io.intarsia.xa.engine;

import io.intarsia.error.SqlState;
import java.sql.SQLException;

/** The oldest servers and JDBC drivers with which the answers are right. */
enum Requirement {
    POSTGRESQL("the server is PostgreSQL", "14", "upgrade the server"),
    PGJDBC("the class path has pgjdbc", "42.7.4", "raise org.postgresql:postgresql, or use intarsia-jdbc-all.jar"),
    H2_SERVER("the server is H2", "2.2.224", "upgrade the server"),
    H2_LIBRARY("the class path has H2", "2.2.224", "raise com.h2database:h2, or use intarsia-jdbc-all.jar");

    private final String subject;
    private final String oldest;
    private final String remedy;

    Requirement(String subject, String oldest, String remedy) {
        this.subject = subject;
        this.oldest = oldest;
        this.remedy = remedy;
    }

    void check(String version) throws SQLException {
        if (Version.of(version).isOlderThan(Version.of(oldest))) {
            throw new SQLException(
                    "%s %s, but Intarsia needs %s or later; %s".formatted(subject, version, oldest, remedy),
                    SqlState.FEATURE_NOT_SUPPORTED.code());
        }
    }
}

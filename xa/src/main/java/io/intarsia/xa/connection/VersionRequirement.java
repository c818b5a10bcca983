package io.intarsia.xa.connection;

import io.intarsia.error.SqlState;
import java.sql.SQLException;

/** The oldest version of a server or a JDBC driver with which the answers are right. */
public record VersionRequirement(String subject, String oldest, String remedy) {
    public void check(String version) throws SQLException {
        if (ProductVersion.of(version).isOlderThan(ProductVersion.of(oldest))) {
            throw new SQLException(
                    "%s %s, but Intarsia needs %s or later; %s".formatted(subject, version, oldest, remedy),
                    SqlState.FEATURE_NOT_SUPPORTED.code());
        }
    }
}

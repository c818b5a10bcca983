package io.intarsia.xa.site;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Work on a site's connection. */
@FunctionalInterface
public interface SiteWork<T extends @Nullable Object> {
    T run(Connection connection) throws SQLException;
}

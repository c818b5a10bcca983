package io.intarsia.xa.connection;

import io.intarsia.config.Engine;
import io.intarsia.config.SiteLayout;
import java.util.List;

/** What transactions need of one engine. */
public interface XaConnector extends Engine {
    static XaConnector of(SiteLayout site) {
        return (XaConnector) site.engine();
    }

    /** Those that may work in an older version than is tested, which is worth a warning. */
    default List<TestedLibrary> libraries() {
        return List.of();
    }

    /** Does not contact the site. */
    SiteConnectionFactory open(SiteLogin login);

    /**
     * The statements that create these tables in the current schema, and any others that the connector keeps.
     *
     * @param schemas those in which the data lies, besides the current one
     */
    List<String> definitions(List<InternalTable> tables, List<String> schemas);
}

package io.intarsia.xa.connection;

import io.intarsia.config.SiteLayout;
import io.intarsia.error.SqlState;
import java.util.List;
import java.util.ServiceLoader;

/** What transactions need of one engine. */
public interface XaConnector {
    static XaConnector of(SiteLayout site) {
        return ServiceLoader.load(XaConnector.class, XaConnector.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .filter(connector -> site.url().startsWith(connector.urlPrefix()))
                .findFirst()
                .orElseThrow(() -> SqlState.UNABLE_TO_CONNECT.error(
                        "no connector on the class path accepts the URL of site " + site.name()));
    }

    /** How the URLs of its sites begin. */
    String urlPrefix();

    /** The engine's name in messages. */
    String productName();

    /** Does not contact the site. */
    Connector open(Login login);

    /**
     * The statements that create these tables in the current schema, and any others that the connector keeps.
     *
     * @param schemas those in which the data lies, besides the current one
     */
    List<String> definitions(List<OwnTable> tables, List<String> schemas);
}

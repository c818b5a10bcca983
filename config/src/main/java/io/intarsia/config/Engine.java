package io.intarsia.config;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * A kind of database that can be a site. Each connector provides this service, and with it all that the later modules
 * add to the interface.
 */
public interface Engine {
    List<Engine> ALL = ServiceLoader.load(Engine.class, Engine.class.getClassLoader()).stream()
            .map(ServiceLoader.Provider::get)
            .sorted(Comparator.comparing(Engine::urlPrefix).reversed())
            .toList();

    static Optional<Engine> forUrl(String url) {
        return ALL.stream().filter(engine -> url.startsWith(engine.urlPrefix())).findFirst();
    }

    /** What a URL may start with, for messages. */
    static String urlPrefixes() {
        return ALL.isEmpty()
                ? "the prefix of a connector, but the class path has none"
                : ALL.stream().map(Engine::urlPrefix).collect(Collectors.joining(" or "));
    }

    /** How the JDBC URLs of its sites begin, up to the second colon. */
    String urlPrefix();

    /** Its name in messages. */
    String productName();

    /** The URL with any relative path resolved, since that would otherwise depend on the working directory. */
    default String withAbsolutePath(String url, UnaryOperator<String> resolver) {
        return url;
    }
}

package io.intarsia.postgresql.connection;

import io.intarsia.config.SiteLayout;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import javax.net.SocketFactory;
import org.jspecify.annotations.Nullable;

/** Makes a {@link OverlappingSocket} for pgjdbc, which loads this class by name. TLS goes on top of that. */
public final class OverlappingSocketFactory extends SocketFactory {
    private static final boolean VISIBLE_TO_DRIVER = isVisibleToDriver();

    /** Not if the URL names a factory of its own, as those of cloud connectors do. */
    static boolean serve(SiteLayout site) {
        return VISIBLE_TO_DRIVER && !site.url().contains("socketFactory");
    }

    /** A container may load pgjdbc above the application. */
    private static boolean isVisibleToDriver() {
        try {
            return Class.forName(
                            OverlappingSocketFactory.class.getName(),
                            false,
                            org.postgresql.Driver.class.getClassLoader())
                    == OverlappingSocketFactory.class;
        } catch (ClassNotFoundException hidden) {
            return false;
        }
    }

    @Override
    public Socket createSocket() {
        return new OverlappingSocket();
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return createSocket(InetAddress.getByName(host), port);
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        return createSocket(host, port, null, 0);
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress localHost, int localPort) throws IOException {
        return createSocket(InetAddress.getByName(host), port, localHost, localPort);
    }

    @Override
    public Socket createSocket(InetAddress host, int port, @Nullable InetAddress localHost, int localPort)
            throws IOException {
        Socket socket = createSocket();
        try {
            socket.bind(new InetSocketAddress(localHost, localPort));
            socket.connect(new InetSocketAddress(host, port));
            return socket;
        } catch (IOException failure) {
            socket.close();
            throw failure;
        }
    }
}

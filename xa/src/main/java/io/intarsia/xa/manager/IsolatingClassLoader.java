package io.intarsia.xa.manager;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Loads a second copy of the managers' classes, and of the adapters that use them. Both managers keep their settings
 * and transactions in static fields, which this copy does not share with an application that runs them too.
 */
final class IsolatingClassLoader extends ClassLoader {
    static final String ADAPTERS = IsolatingClassLoader.class.getPackageName() + ".isolated.";

    /** The all-in-one jar rewrites these names along with the classes. */
    private static final List<String> ISOLATED =
            List.of(ADAPTERS, "com.atomikos.", "com.arjuna.", "org.jboss.logging.");

    /** Unless this class of SLF4J 1 exists, Atomikos prints to standard output and does not use SLF4J. */
    private static final String SLF4J_MARKER = "slf4j.impl.StaticLoggerBinder";

    /** The first stops Atomikos's advertisement; the second sends Narayana's log to SLF4J rather than the console. */
    private static final Map<String, String> RESOURCES = Map.of(
            "jta.properties",
            String.join("=", "com.atomikos.icatch.registered", "true"),
            "LoggerProvider",
            "org.jboss.logging.Slf4jLoggerProvider");

    static {
        registerAsParallelCapable();
    }

    IsolatingClassLoader() {
        super("intarsia-manager", IsolatingClassLoader.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.endsWith(SLF4J_MARKER) && ISOLATED.stream().noneMatch(name::startsWith)) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        String path = name.replace('.', '/');
        try (InputStream in = getParent().getResourceAsStream(path + ".class")) {
            if (in == null && !name.endsWith(SLF4J_MARKER)) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = name.endsWith(SLF4J_MARKER)
                    ? emptyClass(path)
                    : Objects.requireNonNull(in).readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException failure) {
            throw new ClassNotFoundException(name, failure);
        }
    }

    @Override
    public @Nullable URL getResource(String name) {
        return own(name).orElseGet(() -> super.getResource(name));
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        Optional<URL> own = own(name);
        return own.isPresent() ? Collections.enumeration(List.of(own.get())) : super.getResources(name);
    }

    private static Optional<URL> own(String name) {
        return RESOURCES.entrySet().stream()
                .filter(resource -> name.endsWith(resource.getKey()))
                .findFirst()
                .map(resource -> inMemory(name, resource.getValue()));
    }

    private static URL inMemory(String name, String text) {
        URLStreamHandler handler = new URLStreamHandler() {
            @Override
            protected URLConnection openConnection(URL url) {
                return new URLConnection(url) {
                    @Override
                    public void connect() {}

                    @Override
                    public InputStream getInputStream() {
                        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
                    }
                };
            }
        };
        try {
            return new URL("intarsia", "", -1, name, handler);
        } catch (MalformedURLException failure) {
            throw new IllegalArgumentException(failure);
        }
    }

    private static byte[] emptyClass(String path) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(0xCAFEBABE);
        out.writeInt(52);
        // The constant pool: the name and the class entry, of the class and then of its superclass.
        out.writeShort(5);
        int entry = 1;
        for (String name : List.of(path, "java/lang/Object")) {
            out.writeByte(1);
            out.writeUTF(name);
            out.writeByte(7);
            out.writeShort(entry);
            entry += 2;
        }
        // Public; the two class entries; no interfaces, fields, methods or attributes.
        for (int value : new int[] {0x21, 2, 4, 0, 0, 0, 0}) {
            out.writeShort(value);
        }
        return bytes.toByteArray();
    }
}

package io.intarsia.config;

import io.intarsia.error.SqlState;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A federation's YAML file, as it was when it was read. */
public final class LayoutFile {
    static final int MAX_BYTES = 8 << 20;
    private static final String CLASSPATH = "classpath:";

    private final Content content;
    private final FileVariables variables;
    private final Layout layout;

    private LayoutFile(Content content, Map<String, String> properties) {
        this.content = content;
        this.variables = new FileVariables(properties, content.directory());
        String baseName = content.name().replaceFirst("(?s).*[/\\\\:]", "").replaceFirst("(?<=.)\\.[^.]*$", "");
        this.layout = new LayoutReader(content.directory(), baseName.toLowerCase(Locale.ROOT))
                .read(new YamlDocument(content.name(), content.text(), variables).root());
    }

    /**
     * Reads and checks a file.
     *
     * @param location a path, or {@code classpath:} and the name of a resource
     * @param properties the connection's properties, in which variables are looked up first
     */
    public static LayoutFile read(String location, Map<String, String> properties) {
        return new LayoutFile(load(location), properties);
    }

    public Layout layout() {
        return layout;
    }

    /** This very object if reading would give the same layout, which is much quicker to find out; else a new one. */
    public LayoutFile reread(String location, Map<String, String> properties) {
        Content now = load(location);
        return now.equals(content) && variables.areUnchanged(properties) ? this : new LayoutFile(now, properties);
    }

    private static Content load(String location) {
        try {
            return location.startsWith(CLASSPATH) ? resource(location) : file(Path.of(location));
        } catch (NoSuchFileException failure) {
            throw SqlState.CONFIG_FILE_ERROR.error(failure.getFile() + ": there is no such file", failure);
        } catch (AccessDeniedException failure) {
            throw SqlState.CONFIG_FILE_ERROR.error(failure.getFile() + ": permission to read it is denied", failure);
        } catch (IOException | InvalidPathException | URISyntaxException failure) {
            throw SqlState.CONFIG_FILE_ERROR.error(location + " cannot be read: " + failure.getMessage(), failure);
        }
    }

    private static Content file(Path path) throws IOException {
        Path absolute = path.toAbsolutePath().normalize();
        Path directory = absolute.getParent();
        if (directory == null || Files.isDirectory(absolute)) {
            throw SqlState.CONFIG_FILE_ERROR.error(absolute + " is a directory; name the federation's YAML file");
        }
        try (InputStream input = Files.newInputStream(absolute)) {
            return Content.of(absolute.toString(), directory.toRealPath(), input);
        }
    }

    /** A resource inside a jar has no directory, so its relative paths start at the working directory. */
    private static Content resource(String location) throws IOException, URISyntaxException {
        String name = location.substring(CLASSPATH.length()).replaceFirst("^/", "");
        URL resource = Stream.of(Thread.currentThread().getContextClassLoader(), LayoutFile.class.getClassLoader())
                .filter(Objects::nonNull)
                .map(loader -> loader.getResource(name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() ->
                        SqlState.CONFIG_FILE_ERROR.error(location + ": there is no such resource on the class path"));
        if (resource.getProtocol().equals("file")) {
            return file(Path.of(resource.toURI()));
        }
        try (InputStream input = resource.openStream()) {
            return Content.of(location, Path.of("").toAbsolutePath(), input);
        }
    }

    private record Content(String name, Path directory, String text) {
        static Content of(String name, Path directory, InputStream input) throws IOException {
            byte[] bytes = input.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new FilePosition(name, 1, 1).error("the file is larger than " + (MAX_BYTES >> 20) + " MB");
            }
            return new Content(name, directory, TextDecoding.decode(bytes, name));
        }

        /** The text may hold passwords. */
        @Override
        public String toString() {
            return name;
        }
    }
}

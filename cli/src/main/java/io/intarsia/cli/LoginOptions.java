package io.intarsia.cli;

import io.intarsia.config.Layout;
import io.intarsia.config.LayoutFile;
import io.intarsia.federation.session.Federations;
import io.intarsia.xa.site.Credentials;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options by which every command logs in and fills the file's variables. */
final class LoginOptions {
    @Option(
            names = {"-U", "--user"},
            paramLabel = "NAME",
            description = "The user, at sites for which the file names none.")
    private @Nullable String user;

    @Option(
            names = {"-W", "--password"},
            arity = "0..1",
            interactive = true,
            paramLabel = "TEXT",
            description = "That user's password. Without a value it is asked for.")
    private @Nullable String password;

    @Option(names = "-D", paramLabel = "NAME=VALUE", description = "A value for a variable of the file.")
    private Map<String, String> variables = new HashMap<>();

    /** As the driver takes them with its URL. */
    Map<String, String> properties() {
        Map<String, String> properties = new HashMap<>(variables);
        credentials().user().ifPresent(name -> properties.put(Federations.USER, name));
        credentials().password().ifPresent(text -> properties.put(Federations.PASSWORD, text));
        return properties;
    }

    Credentials credentials() {
        return new Credentials(Optional.ofNullable(user), Optional.ofNullable(password));
    }

    Layout layout(Path file) {
        return LayoutFile.read(file.toString(), properties()).layout();
    }

    OpenFederation open(Path file) throws SQLException {
        return OpenFederation.open(file, properties());
    }
}

package io.intarsia.xa.site;

import java.util.Optional;

/** The user and password given to the driver. They apply to the sites for which the file names none. */
public record Credentials(Optional<String> user, Optional<String> password) {
    public static final Credentials NONE = new Credentials(Optional.empty(), Optional.empty());

    @Override
    public String toString() {
        return "user " + user.orElse("(none)");
    }
}

package io.intarsia.jdbc;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The driver's version, as the jar's manifest gives it. */
final class DriverVersion {
    static final String VERSION =
            Objects.requireNonNullElse(DriverVersion.class.getPackage().getImplementationVersion(), "0.0-unpackaged");
    static final int MAJOR = part(0);
    static final int MINOR = part(1);

    private DriverVersion() {}

    /** An application that repackages the driver may put any text there. */
    private static int part(int index) {
        Matcher parts = Pattern.compile("(\\d{1,9})\\.(\\d{1,9})").matcher(VERSION);
        return parts.lookingAt() ? Integer.parseInt(parts.group(index + 1)) : 0;
    }
}

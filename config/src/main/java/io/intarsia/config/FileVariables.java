package io.intarsia.config;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Replaces <code>${NAME}</code> and <code>${NAME:-default}</code>, and remembers what it looked up. */
final class FileVariables {
    private static final String DIRECTORY = "config.dir";
    private static final Pattern REFERENCE = Pattern.compile("\\$\\$\\{|\\$\\{(?:([\\w.-]+?)(?::-([^}]*))?})?");

    private final Map<String, String> properties;
    private final Path directory;
    private final Map<String, Optional<String>> used = new HashMap<>();

    FileVariables(Map<String, String> properties, Path directory) {
        this.properties = properties;
        this.directory = directory;
    }

    /** What a variable holds is taken as it is, and is not searched for further variables. */
    String expand(String text, FilePosition position) {
        return REFERENCE.matcher(text).replaceAll(reference -> {
            String name = reference.group(1);
            if (name == null && !reference.group().equals("$${")) {
                throw position.error(
                        "a variable is written ${NAME} or ${NAME:-default}; for the characters ${ write $${");
            }
            return Matcher.quoteReplacement(name == null ? "${" : valueOf(name, reference.group(2), position));
        });
    }

    /** Whether every variable that was looked up would have the same value with these connection properties. */
    boolean areUnchanged(Map<String, String> newProperties) {
        return used.entrySet().stream().allMatch(entry -> entry.getValue().equals(find(entry.getKey(), newProperties)));
    }

    private String valueOf(String name, @Nullable String fallback, FilePosition position) {
        if (name.equals(DIRECTORY)) {
            return directory.toString();
        }
        Optional<String> value = used.computeIfAbsent(name, unused -> find(name, properties));
        if (fallback != null) {
            return value.filter(text -> !text.isEmpty()).orElse(fallback);
        }
        String advice = SpellingSuggestions.isNear(name, List.of(DIRECTORY))
                ? SpellingSuggestions.advice(name, List.of(DIRECTORY))
                : "";
        return value.orElseThrow(() -> position.error("the variable " + name
                + " is not set as a connection property, a system property or in the environment" + advice));
    }

    private static Optional<String> find(String name, Map<String, String> properties) {
        return Optional.ofNullable(properties.get(name))
                .or(() -> Optional.ofNullable(System.getProperty(name)))
                .or(() -> Optional.ofNullable(System.getenv(name)));
    }
}

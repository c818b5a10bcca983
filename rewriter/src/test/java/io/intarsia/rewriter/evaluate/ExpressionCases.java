package io.intarsia.rewriter.evaluate;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a table of expressions. A line {@code $name = a ;; b} defines a set, and may go on in lines that start with
 * {@code ;;}. Any other line is an expression, which stands for every way to replace its sets by their members.
 */
final class ExpressionCases {
    private static final Pattern DEFINITION = Pattern.compile("\\$(\\w+) = (.*;;.*)");
    private static final Pattern REFERENCE = Pattern.compile("\\$([a-z]\\w+)|«(.*?)»");

    private final Map<String, List<String>> sets = new HashMap<>();

    private ExpressionCases() {}

    /** The expressions of each line. A set that is needed once can stand in place, as {@code «a ;; b»}. */
    static List<List<String>> read(String name) throws IOException {
        ExpressionCases cases = new ExpressionCases();
        List<List<String>> lines = new ArrayList<>();
        for (String line : (text("values") + text(name))
                .replaceAll("\n\\s*;;", " ;;")
                .lines()
                .toList()) {
            Matcher definition = DEFINITION.matcher(line);
            if (definition.matches()) {
                cases.sets.put(definition.group(1), members(definition.group(2)));
            } else if (!line.isBlank() && !line.startsWith("--")) {
                lines.add(cases.expand(line));
            }
        }
        return lines;
    }

    private static String text(String name) throws IOException {
        try (InputStream file =
                requireNonNull(ExpressionCases.class.getResourceAsStream("/expressions/" + name + ".txt"), name)) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static List<String> members(String list) {
        return Stream.of(list.split(";;", -1)).map(String::strip).toList();
    }

    private List<String> expand(String line) {
        Matcher reference = REFERENCE.matcher(line);
        if (!reference.find()) {
            return List.of(line);
        }
        List<String> members = reference.group(1) == null
                ? members(reference.group(2))
                : requireNonNull(sets.get(reference.group(1)), reference.group());
        return members.stream()
                .flatMap(member ->
                        expand(line.substring(0, reference.start()) + member + line.substring(reference.end()))
                                .stream())
                .toList();
    }
}

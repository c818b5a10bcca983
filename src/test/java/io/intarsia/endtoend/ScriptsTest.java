package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each file in {@code resources/scripts} on PostgreSQL, H2 and mixed sites, comparing every statement with the reference,
 * and then what the sites hold. {@code -Dintarsia.script=NAME} and {@code -Dintarsia.engines=H2} narrow it down.
 *
 * <p>A script starts with a block comment that holds the YAML for {@link Testbed#open}. Each statement ends with a semicolon at
 * the end of a line, and must succeed, unless a comment before it says otherwise:
 *
 * <pre>
 * -- fails: 23505           it fails like this on the reference too
 * -- refused: 0A000         it fails like this, and the reference is not asked
 * -- parameters: 1, 'x'     it is prepared, and given the values of these expressions
 * -- reference: select ...  the reference runs this in its place
 * </pre>
 */
class ScriptsTest {
    private static final Pattern HEADER = Pattern.compile("/\\*(.*?)\\*/", Pattern.DOTALL);
    private static final Pattern DIRECTIVE = Pattern.compile("-- (fails|refused|parameters|reference): (.*)");

    private record Step(int line, String sql, Map<String, String> directives) {}

    static Stream<Arguments> scripts() throws IOException {
        try (Stream<Path> files = Files.list(directory())) {
            return files
                    .map(file -> file.getFileName().toString())
                    .filter(name -> name.startsWith(System.getProperty("intarsia.script", "")))
                    .sorted()
                    .toList()
                    .stream()
                    .flatMap(name -> Arrays.stream(Engines.values())
                            .filter(engines -> engines.name().startsWith(System.getProperty("intarsia.engines", "")))
                            .map(engines -> Arguments.of(name, engines)));
        }
    }

    @ParameterizedTest(name = "{0} on {1}")
    @MethodSource("scripts")
    void answersAsOnePostgres(String name, Engines engines) throws IOException, SQLException {
        String script = Files.readString(directory().resolve(name));
        Matcher header = HEADER.matcher(script);
        assertThat(header.lookingAt()).as("%s starts with its layout", name).isTrue();
        List<String> faults = new ArrayList<>();
        try (Testbed bed = Testbed.open(engines, header.group(1))) {
            for (Step step :
                    steps(script.lines().toList(), (int) header.group().lines().count())) {
                try {
                    run(bed, step);
                } catch (AssertionError fault) {
                    faults.add(name + ":" + step.line() + ": " + fault.getMessage());
                }
            }
            assertThat(faults)
                    .withFailMessage(() -> String.join("\n\n", faults))
                    .isEmpty();
            bed.assertPlacement();
        }
    }

    private static Path directory() {
        return Path.of(System.getProperty("intarsia.root"), "src", "test", "resources", "scripts");
    }

    private static List<Step> steps(List<String> lines, int first) {
        List<Step> steps = new ArrayList<>();
        List<String> sql = new ArrayList<>();
        Map<String, String> directives = new HashMap<>();
        for (int i = first; i < lines.size(); i++) {
            String line = lines.get(i);
            Matcher directive = DIRECTIVE.matcher(line);
            if (directive.matches()) {
                directives.put(directive.group(1), directive.group(2));
            } else if (!line.isBlank() && !line.startsWith("--")) {
                sql.add(line);
                if (line.endsWith(";")) {
                    steps.add(new Step(i + 2 - sql.size(), String.join("\n", sql), Map.copyOf(directives)));
                    sql.clear();
                    directives.clear();
                }
            }
        }
        assertThat(sql).as("a statement without its semicolon").isEmpty();
        return steps;
    }

    private static void run(Testbed bed, Step step) throws SQLException {
        Map<String, String> directives = step.directives();
        Object[] parameters =
                directives.containsKey("parameters") ? values(bed, directives.get("parameters")) : new Object[0];
        Answer answer = directives.containsKey("refused")
                ? bed.answer(step.sql(), parameters)
                : bed.compare(step.sql(), directives.getOrDefault("reference", step.sql()), parameters);
        String expected = directives.getOrDefault("refused", directives.getOrDefault("fails", "00000"));
        assertThat(answer.state()).as("%s gave %s", step.sql(), answer).isEqualTo(expected);
    }

    private static Object[] values(Testbed bed, String expressions) throws SQLException {
        try (PreparedStatement statement = bed.reference().prepareStatement("select " + expressions);
                ResultSet row = statement.executeQuery()) {
            row.next();
            Object[] values = new Object[row.getMetaData().getColumnCount()];
            for (int i = 0; i < values.length; i++) {
                values[i] = row.getObject(i + 1);
            }
            return values;
        }
    }
}

package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.sql.parse.SqlScript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the scripts in {@code resources/plans} over the tables of its {@code schema.sql}. Below each query, UPDATE and DELETE a
 * script shows the rows, which must also be the reference's, and the plan:
 *
 * <pre>
 * select balance from account where id = 150;
 * -- rows: 1500
 * -- plan: ...
 * </pre>
 *
 * {@code -Dintarsia.rewritePlans=true} writes those lines anew, so that a change of plan shows in a diff.
 */
class PlansTest {
    private static final Path DIRECTORY =
            Path.of(System.getProperty("intarsia.root"), "src", "test", "resources", "plans");
    private static final String SCHEMA = "schema.sql";
    private static final String ROWS = "-- rows: ";
    private static final String PLAN = "-- plan: ";
    private static final Pattern PLANNED = Pattern.compile("select|with|update|delete");

    private static Testbed bed;

    @BeforeAll
    static void createTables() throws IOException, SQLException {
        String schema = Files.readString(DIRECTORY.resolve(SCHEMA));
        bed = Testbed.open(Engines.MIXED, schema.substring("/*".length(), schema.indexOf("*/")));
        bed.run(SqlScript.split(schema).toArray(String[]::new));
        bed.defineFragmentsAtReference();
    }

    @AfterAll
    static void close() throws SQLException {
        bed.close();
    }

    static List<String> scripts() throws IOException {
        try (Stream<Path> files = Files.list(DIRECTORY)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> !name.equals(SCHEMA))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("scripts")
    void rowsAndPlansAreAsWritten(String name) throws IOException, SQLException {
        Path file = DIRECTORY.resolve(name);
        List<String> written = Files.readAllLines(file);
        List<String> actual = new ArrayList<>();
        StringBuilder sql = new StringBuilder();
        for (String line : written) {
            if (!line.startsWith(ROWS) && !line.startsWith(PLAN)) {
                actual.add(line);
            }
            if (!line.startsWith("--")) {
                sql.append(line).append('\n');
                if (line.endsWith(";")) {
                    actual.addAll(run(sql.toString().strip()));
                    sql.setLength(0);
                }
            }
        }
        assertThat(sql.toString()).as("a statement without its semicolon").isBlank();
        if (Boolean.getBoolean("intarsia.rewritePlans")) {
            Files.write(file, actual);
        } else {
            assertThat(actual)
                    .as("%s; if the change is meant, run with -Dintarsia.rewritePlans=true", name)
                    .containsExactlyElementsOf(written);
        }
    }

    private static List<String> run(String sql) throws SQLException {
        if (!PLANNED.matcher(sql).lookingAt()) {
            bed.same(sql);
            return List.of();
        }
        // The limit follows from the measured latency.
        Stream<String> plan = bed.answer("explain " + sql).lines().stream()
                .map(line -> line.replaceFirst("Send up to \\d+", "Send up to N"));
        Answer answer = bed.same(sql);
        Stream<String> rows = answer.count() >= 0
                ? Stream.of(answer.count() + " changed")
                : Testbed.isOrdered(sql)
                        ? answer.lines().stream()
                        : answer.lines().stream().sorted();
        return Stream.concat(rows.map(ROWS::concat), plan.map(PLAN::concat)).toList();
    }
}

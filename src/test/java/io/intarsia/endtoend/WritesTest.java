package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the scripts in {@code resources/writes} on each kind of layout. After each of their sections all tables are compared
 * with the reference. A statement must succeed unless an SQLState follows it.
 */
class WritesTest {
    private static final Pattern STATEMENT =
            Pattern.compile("^(?!--)(\\S.*?);(?: -- (\\w{5}))?$", Pattern.MULTILINE | Pattern.DOTALL);

    private static final List<String> CONTENTS = List.of(
            "select * from client",
            "select * from purchase",
            "select * from line",
            "select * from review",
            "select kind, size, body::text from event");

    enum Shape {
        WHOLE_AT_POSTGRES("tables: {region: {at: a}}"),
        WHOLE_AT_H2("default-site: b\ntables: {region: {at: b}}"),
        REPLICATED("""
                tables:
                  region: {at: [a, b, c]}
                  client: {at: [b, a]}
                  purchase: {at: [a, b]}
                  line: {at: [a, c]}
                  event: {at: [c, b]}
                """),
        BY_KEY("""
                tables:
                  client:
                    fragments: {c1: {where: id < 10, at: a}, c2: {where: id between 10 and 20, at: b}, c3: {otherwise: true, at: c}}
                  purchase:
                    fragments: {p1: {where: client < 10, at: a}, p2: {where: client >= 10, at: c}}
                  line:
                    fragments: {l1: {where: purchase % 2 = 0, at: b}, l2: {otherwise: true, at: b}}
                  review:
                    fragments: {r1: {where: id < 20, at: c}, r2: {where: id >= 20, at: b}}
                  event:
                    fragments: {e1: {where: size < 10, at: [a, b]}, e2: {otherwise: true, at: [b, c]}}
                """),
        DERIVED("""
                tables:
                  region: {at: [a, b, c]}
                  client:
                    fragments: {c1: {where: city = 'Bern', at: [a, c]}, c2: {where: city = 'Oslo', at: [b, c]}, c3: {otherwise: true, at: c}}
                  purchase:
                    follows: {table: client, columns: [client]}
                    fragments: {p1: {of: c1}, p2: {of: c2}, p3: {of: c3}}
                  line:
                    follows: {table: purchase, columns: [purchase]}
                    fragments: {l1: {of: p1}, l2: {of: p2, at: a}, l3: {of: p3}}
                """),
        DERIVED_AT_POSTGRES("""
                tables:
                  client:
                    fragments: {c1: {where: city = 'Bern', at: a}, c2: {otherwise: true, at: c}}
                  purchase:
                    follows: {table: client, columns: [client]}
                    fragments: {p1: {of: c1}, p2: {of: c2}}
                  line:
                    follows: {table: purchase, columns: [purchase]}
                    fragments: {l1: {of: p1}, l2: {of: p2}}
                """),
        MIXED("""
                tables:
                  client:
                    fragments:
                      c_name: {columns: [id, name, email], at: [b, a]}
                      c_bern: {columns: [id, city, credit, doubled, referrer, region], where: city = 'Bern', at: a}
                      c_rest: {columns: [id, city, credit, doubled, referrer, region], where: city <> 'Bern', at: b}
                  purchase:
                    follows: {table: client, columns: [client]}
                    fragments: {p1: {of: c_bern}, p2: {of: c_rest}}
                  line:
                    fragments: {l_key: {columns: [purchase, n], at: c}, l_qty: {columns: [purchase, n, qty], at: b}}
                  review:
                    fragments:
                      r_low: {where: id < 20, at: a}
                      r_mail: {columns: [id, email], where: id >= 20, at: b}
                      r_stars: {columns: [id, stars], where: id >= 20, at: c}
                """);

        private final String yaml;

        Shape(String yaml) {
            this.yaml = yaml;
        }
    }

    static Stream<Arguments> scripts() {
        return Arrays.stream(Shape.values())
                .flatMap(shape -> Stream.of("constraints", "changes").map(script -> Arguments.of(shape, script)));
    }

    @ParameterizedTest(name = "{1} on {0}")
    @MethodSource("scripts")
    void writesAsOnePostgres(Shape shape, String script) throws IOException, SQLException {
        try (Testbed bed = Testbed.open(Engines.valueOf(System.getProperty("intarsia.engines", "MIXED")), shape.yaml)) {
            run(bed, read("shop"));
            for (String section : read(script).split("\\R(?=--)", -1)) {
                run(bed, section);
                for (String query : CONTENTS) {
                    assertThatCode(() -> bed.same(query))
                            .as("after %s", section)
                            .doesNotThrowAnyException();
                }
            }
            bed.assertPlacement();
        }
    }

    private static void run(Testbed bed, String statements) throws SQLException {
        for (Matcher statement = STATEMENT.matcher(statements); statement.find(); ) {
            if (statement.group(2) == null) {
                bed.same(statement.group(1));
            } else {
                bed.sameFailure(statement.group(2), statement.group(1));
            }
        }
    }

    private static String read(String script) throws IOException {
        return Files.readString(
                Path.of(System.getProperty("intarsia.root"), "src", "test", "resources", "writes", script + ".sql"));
    }
}

package io.intarsia.endtoend;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Functions, casts, comparisons and aggregates give PostgreSQL's answer wherever they are computed. */
class FunctionsEverywhereTest {
    private static final List<String> H2_MODES = List.of("REGULAR", "PostgreSQL", "Oracle", "MySQL;IGNORECASE=TRUE");
    private static final int RANDOM_QUERIES = Integer.getInteger("intarsia.expressions", 40);

    private static Places places;

    @BeforeAll
    static void open(@TempDir Path directory) throws IOException, SQLException {
        places = new Places(directory, Optional.empty(), H2_MODES);
    }

    @AfterAll
    static void close() throws SQLException {
        places.close();
    }

    static List<String> queries() throws IOException {
        try (InputStream file = requireNonNull(FunctionsEverywhereTest.class.getResourceAsStream("/functions.sql"))) {
            return Stream.of(new String(file.readAllBytes(), StandardCharsets.UTF_8)
                            .replaceAll("(?m)^--.*\n", "")
                            .split(";\n", -1))
                    .map(String::strip)
                    .filter(query -> !query.isEmpty())
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("queries")
    void answersAsPostgres(String query) {
        Answer expected = places.expected(query);
        assertThat(expected.state()).as("%s", expected).matches("00000|22...");
        assertThat(places.differences(query)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a%", "a_b", "_", "%\\_%", "%P%e", "é%", "", "%", "a\\%", "%😀%"})
    void matchesPatternsGivenAsParameters(String pattern) {
        assertThat(places.differences("select id, x like ?, v not like ?, v ilike ? from t", pattern, pattern, pattern))
                .isEmpty();
    }

    /** A query that fails in PostgreSQL may meet another error first, or none, in another order of evaluation. */
    @Test
    void answersRandomQueriesAsPostgres() {
        RandomExpressions expressions = new RandomExpressions(Long.getLong("intarsia.seed", 1));
        List<String> queries = Stream.generate(expressions::query)
                .filter(query -> places.expected(query).succeeded())
                .limit(RANDOM_QUERIES)
                .toList();
        assertThat(queries.stream().flatMap(query -> places.differences(query).stream()))
                .isEmpty();
    }

    @Test
    void collatesOnlyWhereTheSiteWouldOrderOtherwise() throws SQLException {
        assumeTrue(Servers.postgresVersion() >= 15);
        assertThat(places.plan("english", "select id from t order by x")).contains("collate \"C\"");
        assertThat(places.plan("english", "select id from t where x = 'apple'")).doesNotContain("collate");
        assertThat(places.plan("plain", "select upper(x) from t order by x")).doesNotContain("collate");
    }

    @Test
    void sendsH2ConditionsThatItsIndexesServe() {
        assertThat(places.plan("h2_regular", "select id from t where v = 'apple'"))
                .contains("\"V\" = cast(? as varchar)");
        assertThat(places.plan("h2_regular", "select id from t where c = 'a'")).contains("\"C\" between");
        assertThat(places.plan("h2_regular", "select id from t where x like 'a_%'"))
                .contains("\"X\" like");
        assertThat(places.plan("h2_regular", "select id from t where d < timestamp '2000-01-01 12:00'"))
                .contains("\"D\" < cast(? as date)");
        assertThat(places.plan("h2_regular", "select sum(n * (1 - n)) from t"))
                .containsPattern("select sum\\(.*\"N\" \\*");
    }

    @Test
    void tellsEmptyTextFromNullInOraclesMode() {
        assertThat(places.differences("select id, v = ?, v <> ?, x || ?, not (v = ?) from t", "", "", "", "apple"))
                .isEmpty();
        assertThat(places.answer("update at_h2_oracle set x = '' where id = 1").state())
                .isEqualTo("0A000");
        assertThat(places.answer("insert into at_h2_oracle (id, v) values (9, '')")
                        .state())
                .isEqualTo("0A000");
    }

    @Test
    void ordersByALanguageEverywhere(@TempDir Path directory) throws IOException, SQLException {
        try (Places english = new Places(directory, Optional.of("en-US"), List.of("REGULAR"))) {
            assertThat(Stream.of(
                                    "select id from t order by x, id",
                                    "select id from t order by c desc, v, id",
                                    "select min(x), max(v), min(c), string_agg(v, ',' order by v) from t",
                                    "select id, v < 'apple', x between 'b' and 'F', greatest(x, v) from t",
                                    "select id, upper(x), lower(x), initcap(v), x ilike 'éc%', v ~ '^\\w+$', v ~* '^É' from t",
                                    "select id, rank() over (order by v) from t")
                            .flatMap(query -> english.differences(query).stream()))
                    .isEmpty();
        }
    }
}

package io.intarsia.sql.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.intarsia.error.SqlError;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the parser against PostgreSQL's own. */
class GrammarTest {
    private static final int MUTATIONS = 4000;

    private static Connection postgres;

    @BeforeAll
    static void connect() throws SQLException {
        String url = Servers.newReference();
        Servers.execute(
                url,
                "create table t (i int, j int, k int, p boolean, q boolean, s text, u text, m timestamp, d jsonb)");
        postgres = Servers.connect(url + "?preferQueryMode=simple");
    }

    @AfterAll
    static void disconnect() throws SQLException {
        postgres.close();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " is read as ", quoteCharacter = '`', textBlock = """
            s || i + j is read as s || (i + j)
            i | j & k is read as (i | j) & k
            i << j + k is read as i << (j + k)
            i ^ j ^ k is read as (i ^ j) ^ k
            - i ^ j is read as (- i) ^ j
            i * @ j + k is read as i * (@ (j + k))
            i - - + j is read as i - (- (+ j))
            i<-j is read as i < (- j)
            - 1::int8 is read as - (1::int8)
            i = j is null is read as (i = j) is null
            i is null = true is read as (i is null) = true
            p = not q and p is read as (p = (not q)) and p
            not p is true is read as not (p is true)
            p or q and not p = q is read as p or (q and (not (p = q)))
            i between j and k = p is read as (i between j and k) = p
            p = i in (j, k) is read as p = (i in (j, k))
            i in (j, k) in (p, q) is read as (i in (j, k)) in (p, q)
            p is distinct from i = j is read as p is distinct from (i = j)
            s like u || s = p is read as (s like (u || s)) = p
            s ~ u = p is read as (s ~ u) = p
            d -> i + j ->> s is read as (d -> (i + j)) ->> s
            s || u collate "C" is read as s || (u collate "C")
            m - m at time zone s is read as m - (m at time zone s)
            i = any (array[j]) is null is read as (i = any (array[j])) is null
            s not ilike u escape s is read as s !~~* like_escape(u, s)
            s similar to u is read as s ~ similar_to_escape(u)
            i::float(24) is read as cast(i as real)
            s::char is read as s::bpchar(1)
            """)
    void bindsOperatorsAsPostgresDoes(String written, String meant) throws SQLException {
        assertThat(plan(written)).isEqualTo(plan(meant));
        assertThat(Parser.term(written)).isEqualTo(Parser.term(meant));
    }

    @ParameterizedTest
    @MethodSource("statements")
    void acceptsWhatPostgresAccepts(String sql) throws SQLException {
        assertThat(postgresVerdict(sql)).isEqualTo("accepted");
        assertThat(ourVerdict(sql)).isEqualTo("accepted");
    }

    @Test
    void judgesDamagedStatementsAsPostgresDoes() throws IOException, SQLException {
        List<List<String>> statements =
                statements().stream().map(GrammarTest::pieces).toList();
        Random random = new Random(1);
        List<String> disagreements = new ArrayList<>();
        for (int i = 0; i < MUTATIONS; i++) {
            String sql = damaged(pick(statements, random), pick(statements, random), random);
            String ours = ourVerdict(sql);
            String theirs = postgresVerdict(sql);
            assertThat(ourVerdict(NormalizedStatement.of(sql).text()))
                    .as("normalized %s", sql)
                    .isEqualTo(ours);
            // A refusal is never wrong, and other errors than 42601 are raised by PostgreSQL only after parsing.
            boolean comparable = ours.equals("accepted") || ours.equals("42601");
            if (comparable && !ours.equals(theirs) && (ours.equals("accepted") || theirs.equals("accepted"))) {
                disagreements.add(ours + " for " + sql);
            }
        }
        assertThat(disagreements).isEmpty();
    }

    static List<String> statements() throws IOException {
        return lines("statements.sql");
    }

    static List<String> lines(String file) throws IOException {
        try (InputStream resource = GrammarTest.class.getResourceAsStream(file)) {
            return new String(resource.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        }
    }

    private static List<String> pieces(String sql) {
        return Lexer.tokens(sql).stream()
                .map(token -> sql.substring(token.start(), token.end()))
                .toList();
    }

    /** Replaces a few tokens, or none, by a few, or none, from another statement. */
    private static String damaged(List<String> statement, List<String> donor, Random random) {
        List<String> pieces = new ArrayList<>(statement);
        int at = 1 + random.nextInt(pieces.size() - 1);
        int from = random.nextInt(donor.size());
        pieces.subList(at, Math.min(at + random.nextInt(3), pieces.size())).clear();
        pieces.addAll(at, donor.subList(from, Math.min(from + random.nextInt(4), donor.size())));
        return String.join(" ", pieces);
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String ourVerdict(String sql) {
        try {
            Parser.command(sql);
            return "accepted";
        } catch (SqlError error) {
            return error.code();
        }
    }

    /** PostgreSQL parses all of a script before it runs any, so a division by zero tells that the grammar was met. */
    private static String postgresVerdict(String sql) throws SQLException {
        try (Statement statement = postgres.createStatement()) {
            statement.setEscapeProcessing(false);
            String state = assertThrows(SQLException.class, () -> statement.execute("select 1 / 0; " + sql))
                    .getSQLState();
            return state.equals("22012") ? "accepted" : state;
        }
    }

    private static String plan(String expression) throws SQLException {
        try (Statement statement = postgres.createStatement();
                ResultSet plan =
                        statement.executeQuery("explain (verbose, format json) select " + expression + " from t")) {
            plan.next();
            return plan.getString(1);
        }
    }
}

package io.intarsia.federation.execute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlError;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The operators against PostgreSQL, with memory to spare and with next to none. */
class OperatorsTest {
    private static Connection reference;

    @TempDir
    Path directory;

    @BeforeAll
    static void connect() throws SQLException {
        reference = Servers.connect(Servers.newReference());
    }

    @AfterAll
    static void disconnect() throws SQLException {
        reference.close();
    }

    static Stream<String> spilling() throws IOException {
        return queries("spilling.sql");
    }

    static Stream<String> edges() throws IOException {
        return queries("edges.sql");
    }

    static Stream<Arguments> joins() {
        List<String> conditions = List.of(
                "a.k = b.k",
                "b.g = a.g and a.t = b.t",
                "a.n * 2 = b.n and a.i = b.j + 50",
                "a.k = b.k and a.i < b.j",
                "a.k is not distinct from b.k",
                "a.i / 2000 = b.j / 2000 and a.k + b.k = 50",
                "a.k + b.k = 600");
        return Stream.of(Join.Kind.values())
                .flatMap(kind -> conditions.stream().map(condition -> Arguments.of(kind, condition)));
    }

    static Stream<String> frames() {
        List<String> frames = List.of(
                "unbounded preceding and current row",
                "current row and unbounded following",
                "2 preceding and 1 following",
                "3 preceding and 1 preceding",
                "1 following and 2 following",
                "1 preceding and 2 preceding",
                "0 preceding and 9223372036 following");
        List<String> orders = List.of("g", "g desc", "g nulls first", "g desc nulls last");
        List<String> exclusions = List.of("no others", "current row", "group", "ties");
        List<String> windows = new ArrayList<>();
        for (String unit : List.of("rows", "range", "groups")) {
            for (int frame = 0; frame < frames.size(); frame++) {
                for (int exclusion = 0; exclusion < exclusions.size(); exclusion++) {
                    windows.add("order by %s%s %s between %s exclude %s"
                            .formatted(
                                    orders.get((frame + exclusion) % orders.size()),
                                    unit.equals("rows") ? ", i" : "",
                                    unit,
                                    frames.get(frame),
                                    exclusions.get(exclusion)));
                }
            }
        }
        return windows.stream();
    }

    @ParameterizedTest
    @MethodSource
    void spilling(String sql) {
        assertThat(check(LocalRun.bind(sql), sql)).as("spilled").isTrue();
    }

    @ParameterizedTest
    @MethodSource
    void edges(String sql) {
        check(LocalRun.bind(sql), sql);
    }

    @ParameterizedTest
    @MethodSource
    void joins(Join.Kind kind, String condition) {
        String left = "(select * from $a a where i <= 330) a";
        String right = "(select * from $b b where j <= 150) b";
        Join bound = (Join) LocalRun.bind("select 1 from %s join %s on %s".formatted(left, right, condition))
                .inputs()
                .get(0);
        // PostgreSQL makes a full join only on an equality, so it gets one that always holds.
        String sql = switch (kind) {
            case INNER, LEFT, FULL ->
                "select * from %s %s join %s on (%s) and a.i * 0 = b.j * 0".formatted(left, kind, right, condition);
            case SEMI, ANTI ->
                "select * from %s where %s exists (select from %s where %s)"
                        .formatted(left, kind == Join.Kind.ANTI ? "not" : "", right, condition);
        };
        List<String> expected = expected(sql);
        assertThat(expected).hasSizeGreaterThan(1);
        for (Join.Side build : Join.Side.values()) {
            Join plan = new Join(kind, bound.left(), bound.right(), bound.condition(), build);
            assertThat(check(plan, expected, false)).as("spilled").isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource
    void frames(String window) {
        String sql = """
                select i, count(*) over w, sum(n) over w, min(k) over w, sum(k) filter (where i %% 3 = 0) over w,
                  first_value(g) over w, last_value(g) over w, nth_value(g, 3) over w
                from $a a where i <= 120 window w as (partition by i %% 2 %s)""".formatted(window);
        check(LocalRun.bind(sql), sql);
    }

    @Test
    void lookupReadsItsInputOnceAndFindsRowsByKey() {
        Relation left = LocalRun.bind("select i, k from $a a");
        Relation right = LocalRun.bind("select j, k from $b b");
        Relation lookup = new Relation.Lookup(
                right, List.of(right.columns().get(1)), List.of(left.columns().get(1)));
        Relation plan = new Join(Join.Kind.LEFT, left, lookup, Expression.Literal.TRUE);
        assertThat(check(plan, "select i, a.k, j, b.k from $a a left join $b b on a.k = b.k"))
                .as("spilled")
                .isTrue();
        try (LocalRun run = new LocalRun(LocalRun.TINY, directory)) {
            ExecutionProfile profile = run.execution.startProfile();
            run.lines(plan);
            assertThat(profile.of(lookup).orElseThrow().openings()).isEqualTo(900);
            assertThat(profile.of(right).orElseThrow().openings()).isEqualTo(1);
            assertThat(profile.of(right).orElseThrow().rows()).isEqualTo(600);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select * from $a a order by t",
                "select * from $a a join $b b on a.k = b.k",
                "select * from $a a join $b b on a.k < b.k",
                "select k, count(distinct t) from $a a group by k",
                "select distinct i, t from $a a offset 800",
                "select i from $a a except select j from $b b",
                "select sum(n) over (order by t) from $a a",
                "with c as materialized $a select * from c union all select * from c offset 1000",
                "with recursive r(n) as (select 1 union select n + 1 from r) select n from r offset 2000"
            })
    void closingEarlyFreesMemoryAndFiles(String sql) {
        try (LocalRun run = new LocalRun(LocalRun.TINY, directory)) {
            try (Rows rows = run.open(LocalRun.bind(sql))) {
                assertThat(rows.next()).isNotNull();
                assertThat(run.execution.workspace().openFiles()).isPositive();
            }
            run.assertNothingHeld();
        }
    }

    @Test
    void firstRowsOfASortNeedNoFile() {
        try (LocalRun run = new LocalRun(256 << 10, directory)) {
            assertThat(run.lines(LocalRun.bind(
                            "select i from generate_series(1, 50000) i order by i desc limit 2 offset 1")))
                    .containsExactly("49999", "49998");
            assertThat(run.spilled()).isFalse();
        }
    }

    @Test
    void sortKeepsTheOrderOfEqualRowsThroughSeveralMerges() {
        List<String> expected = expected("select i from generate_series(1, 8000) i order by i % 3, i");
        assertThat(check(LocalRun.bind("select i from generate_series(1, 8000) i order by i % 3"), expected, true))
                .isTrue();
    }

    @Test
    void subqueryRunsAgainOnlyWhenItsOuterColumnsChange() {
        Relation plan = LocalRun.bind("select (select k + 1), (select 7) from (values (1), (1), (2), (2), (2)) v(k)");
        try (LocalRun run = new LocalRun(LocalRun.AMPLE, directory)) {
            ExecutionProfile profile = run.execution.startProfile();
            assertThat(run.lines(plan)).containsExactly("2|7", "2|7", "3|7", "3|7", "3|7");
            assertThat(plan.expressions())
                    .map(expression -> profile.of(((NestedQuery) expression).query())
                            .orElseThrow()
                            .openings())
                    .containsExactly(2L, 1L);
        }
    }

    @Test
    void unusableSpillDirectoryIsNamed() throws IOException {
        Path notADirectory = Files.createFile(directory.resolve("file"));
        Rows rows = new LocalRun(LocalRun.TINY, notADirectory).open(LocalRun.bind("select * from $a a order by t"));
        assertThatThrownBy(rows::next)
                .isInstanceOfSatisfying(
                        SqlError.class, failure -> assertThat(failure.code()).isEqualTo("58030"))
                .hasMessageContaining(notADirectory.toString());
    }

    private boolean check(Relation plan, String sql) {
        return check(plan, expected(sql), sql.matches("(?s).* order by [^()]*"));
    }

    /** Returns whether the run with a tiny budget spilled. */
    private boolean check(Relation plan, List<String> expected, boolean ordered) {
        try (LocalRun ample = new LocalRun(LocalRun.AMPLE, directory);
                LocalRun tiny = new LocalRun(LocalRun.TINY, directory)) {
            for (LocalRun run : List.of(ample, tiny)) {
                List<String> lines = run.lines(plan);
                assertThat(ordered ? lines : sorted(lines)).isEqualTo(ordered ? expected : sorted(expected));
            }
            assertThat(ample.spilled()).isFalse();
            return tiny.spilled();
        }
    }

    private static List<String> sorted(List<String> lines) {
        return lines.stream().sorted().toList();
    }

    private static List<String> expected(String sql) {
        try (Statement statement = reference.createStatement();
                ResultSet rows = statement.executeQuery(LocalRun.expand(sql))) {
            List<String> lines = new ArrayList<>();
            while (rows.next()) {
                StringJoiner line = new StringJoiner("|");
                for (int index = 1; index <= rows.getMetaData().getColumnCount(); index++) {
                    line.add(rows.getString(index));
                }
                lines.add(line.toString());
            }
            return lines;
        } catch (SQLException failure) {
            return List.of("fails with " + failure.getSQLState());
        }
    }

    private static Stream<String> queries(String resource) throws IOException {
        try (InputStream text = OperatorsTest.class.getResourceAsStream(resource)) {
            return Stream.of(new String(text.readAllBytes(), StandardCharsets.UTF_8).split(";\n"))
                    .map(String::strip);
        }
    }
}

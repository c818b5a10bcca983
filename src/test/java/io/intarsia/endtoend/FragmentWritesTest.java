package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.testing.Servers;
import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What writes do where one PostgreSQL has no counterpart: misfits, named fragments, adopted sites, and many rows. */
class FragmentWritesTest {
    private static final String DEPOTS = """
            queries: {memory: 1MB}
            tables:
              depot:
                fragments: {depot1: {where: zone = 1, at: [a, b]}, depot2: {where: zone = 2, at: c}}
              crate:
                follows: {table: depot, columns: [depot]}
                fragments: {crate1: {of: depot1}, crate2: {of: depot2}}
              badge:
                unique: local
                fragments: {badge1: {where: zone = 1, at: a}, badge2: {where: zone = 2, at: b}}
              worker:
                fragments: {worker_name: {columns: [id, name], at: a}, worker_pay: {columns: [id, pay], at: b}}
              mark:
                fragments: {mark1: {where: length(word) < 3, at: [a, b]}, mark2: {where: length(word) > 2 or n * n = 954529, at: c}}
            """;

    private static Testbed depots() throws SQLException {
        Testbed bed = Testbed.open(Engines.MIXED, DEPOTS);
        bed.run(
                "create table depot (id int primary key, zone int, stock int default 0)",
                "create table crate (id int primary key, depot int)",
                "create table badge (id int primary key, zone int, level int)",
                "create table worker (id int primary key, name text, pay int, check (pay < length(name) * 100))",
                "create table mark (word text, n int)",
                "insert into depot (id, zone) values (1, 1), (2, 2)",
                "insert into crate values (1, 1), (2, 2)",
                "insert into worker values (1, 'Al', 100)");
        return bed;
    }

    private static void refused(Testbed bed, String state, String... statements) throws SQLException {
        for (String sql : statements) {
            assertThat(bed.answer(sql).state()).as(sql).isEqualTo(state);
        }
    }

    @Test
    void whatWouldBreakTheLayoutIsRefused() throws SQLException {
        try (Testbed bed = depots()) {
            refused(
                    bed,
                    "23514",
                    "insert into depot values (3, 1), (4, 9)",
                    "insert into depot values (3, null)",
                    "update depot set zone = zone + 1",
                    "insert into mark values ('x', 977)",
                    "insert into crate values (3, null)",
                    "insert into depot1 values (3, 2)",
                    "update depot2 set zone = 1",
                    "insert into crate1 values (3, 2)",
                    "update crate2 set depot = 1",
                    "insert into depot1 values (2, 1) on conflict (id) do update set stock = 1",
                    "update worker_pay set pay = 200");
            refused(
                    bed,
                    "23503",
                    "insert into crate values (3, 9)",
                    "delete from depot",
                    "update depot set id = 5 where id = 1");
            refused(bed, "23505", "insert into depot1 values (2, 1)");
            refused(
                    bed,
                    "0A000",
                    "update depot1@a set stock = 1",
                    "delete from depot1@b",
                    "insert into worker_name values (2, 'Bo')",
                    "delete from worker_pay",
                    "update worker_pay set id = 2");
            bed.assertPlacement();
        }
    }

    @Test
    void aFragmentCanBeWrittenByName() throws SQLException {
        try (Testbed bed = depots()) {
            bed.sameAs("insert into depot1 values (3, 1)", "insert into depot values (3, 1)");
            bed.sameAs("update depot1 set stock = id", "update depot set stock = id where zone = 1");
            bed.sameAs(
                    "update depot2@c set stock = 5 returning id",
                    "update depot set stock = 5 where zone = 2 returning id");
            bed.sameAs("update crate1 set depot = 3", "update crate set depot = 3 where depot = 1");
            bed.sameAs("delete from crate2", "delete from crate where depot = 2");
            bed.sameAs(
                    "update worker_pay set pay = pay + 1 returning *",
                    "update worker set pay = pay + 1 returning id, pay");
            bed.run(
                    "with gone as (delete from depot where id = 3 returning id) insert into depot select id, 2 from gone");
            bed.assertPlacement();
        }
    }

    @Test
    void aLocalKeyHoldsOnlyWithinEachFragment() throws SQLException {
        try (Testbed bed = depots()) {
            bed.answer("insert into badge values (1, 1, 0), (1, 2, 0), (2, 1, 0)")
                    .orFail();
            refused(bed, "23505", "insert into badge values (1, 2, 0)", "update badge set zone = 2 where id = 1");
            bed.answer(
                            "insert into badge values (1, 2, 5), (2, 2, 7) on conflict (id) do update set level = excluded.level")
                    .orFail();
            assertThat(bed.answer("update badge set level = level + zone where id = 1")
                            .count())
                    .isEqualTo(2);
            assertThat(bed.answer("select * from badge order by 1, 2").lines())
                    .containsExactly("1|1|1", "1|2|7", "2|1|0", "2|2|7");
        }
    }

    @Test
    void numbersAreEqualWhateverTheirScaleAlsoWhereH2KeepsThemAsText() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, "default-site: b\n")) {
            bed.run(
                    "create table gauge (size numeric primary key, uses int)",
                            "create table pipe (size int references gauge)",
                    "insert into gauge values (1.0, 0), (2.50, 0)", "insert into pipe values (1)");
            bed.sameFailure("23505", "insert into gauge values (1.00, 0)");
            bed.sameFailure("23503", "delete from gauge");
            bed.run(
                    "insert into gauge values (2.5, 1) on conflict (size) do update set uses = 7",
                    "select * from gauge");
        }
    }

    @Test
    void aLoneCopyAtH2TestsKeysRowByRowAndTakesLongLists() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, "default-site: b\n")) {
            bed.run("create table seat (n int primary key)", "insert into seat values (1), (2), (3)");
            bed.sameFailure("23505", "update seat set n = n + 1");
            bed.run(
                    "update seat set n = n - 1",
                    "delete from seat where n in ("
                            + IntStream.range(2, 70_000)
                                    .mapToObj(Integer::toString)
                                    .collect(Collectors.joining(",")) + ")");
        }
    }

    @Test
    void moreRowsThanFitInMemoryAreEachChangedOnce() throws SQLException {
        try (Testbed bed = depots()) {
            bed.run(
                    "insert into depot select n, 1 + n % 2 from generate_series(3, 2500) n",
                    "insert into crate select n, 1 + n / 2 from generate_series(3, 4000) n",
                    "insert into mark select case when n % 3 = 0 then 'xyz' else 'a' end, n / 4 from generate_series(1, 3000) n",
                    "update depot set zone = 3 - zone, stock = stock + 1",
                    "update depot set stock = stock + 1 from crate where crate.depot = depot.id",
                    "update depot set stock = stock * 2 where id > 10",
                    "update mark set n = n + 1",
                    "update mark set word = 'xxx' || n where n % 2 = 0",
                    "delete from mark where n > 100",
                    "delete from crate where id % 3 > 0");
            bed.sameFailure("23505", "insert into depot select n, 1 from generate_series(5000, 2500, -1) n");
            bed.assertPlacement();
        }
    }

    @Test
    void aBatchCountsEachOfItsRunsAndFailsWhole() throws SQLException {
        try (Testbed bed = depots()) {
            assertThat(batch(bed, "insert into depot (id, zone) values (?, ?)", 3, 1, 4, 2, 5, 2))
                    .containsExactly(1, 1, 1);
            assertThat(batch(
                            bed,
                            "update depot set stock = stock + 1 where zone = 2 and id > ? and id < ?",
                            0,
                            9,
                            2,
                            5,
                            7,
                            9))
                    .containsExactly(3, 1, 0);
            assertThat(batch(bed, "update depot set zone = ? where id = ?", 2, 1, 2, 2, 1, 9))
                    .containsExactly(1, 1, 0);
            assertThatThrownBy(() -> batch(bed, "insert into depot (id, zone) values (?, ?)", 6, 1, 6, 2))
                    .isInstanceOfSatisfying(
                            BatchUpdateException.class,
                            failure -> assertThat(failure.getSQLState()).isEqualTo("23505"));
            assertThat(bed.answer("select * from depot order by id").lines())
                    .containsExactly("1|2|0", "2|2|1", "3|1|0", "4|2|2", "5|2|1");
        }
    }

    private static int[] batch(Testbed bed, String sql, int... pairs) throws SQLException {
        try (PreparedStatement statement = bed.connection().prepareStatement(sql)) {
            for (int index = 0; index < pairs.length; index += 2) {
                statement.setInt(1, pairs[index]);
                statement.setInt(2, pairs[index + 1]);
                statement.addBatch();
            }
            return statement.executeBatch();
        }
    }

    @Test
    void aSitesOwnCascadeReachesTablesElsewhere() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, "tables: {sticker: {at: b}}")) {
            adopt(
                    bed,
                    List.of("a"),
                    "create table shelf (id int primary key, above int references shelf on delete cascade)",
                    "create table slot (shelf int references shelf on update cascade on delete cascade, n int, primary key (shelf, n))");
            bed.run(
                    "create table sticker (shelf int, n int, foreign key (shelf, n) references slot on update cascade on delete cascade)",
                    "insert into shelf values (1, 3), (2, 1), (3, 2), (4, null), (5, null)",
                    "insert into slot select id, 1 from shelf",
                    "insert into sticker select * from slot",
                    "update shelf set id = 9 where id = 4",
                    "delete from shelf where id = 2",
                    "select * from shelf",
                    "select * from slot");
            bed.assertPlacement();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "on delete cascade on update cascade"})
    void rowsMoveThoughTheSitesHaveForeignKeysOfTheirOwn(String reaction) throws SQLException {
        String layout = """
                tables:
                  depot:
                    fragments: {depot1: {where: zone = 1, at: a, table: depot}, depot2: {where: zone = 2, at: b, table: depot}}
                  crate:
                    follows: {table: depot, columns: [depot]}
                    fragments: {crate1: {of: depot1, table: crate}, crate2: {of: depot2, table: crate}}
                """;
        try (Testbed bed = Testbed.open(Engines.MIXED, layout)) {
            adopt(
                    bed,
                    List.of("a", "b"),
                    "create table depot (id int primary key, zone int)",
                    "create table crate (id int primary key, depot int references depot (id) " + reaction + ")");
            bed.run(
                    "create table label (crate int references crate on delete cascade)",
                    "insert into depot values (1, 1), (2, 2), (3, 1)",
                    "insert into crate values (1, 1), (2, 2), (3, 2), (4, 3)",
                    "insert into label values (1), (2), (4)",
                    "update depot set zone = 3 - zone");
            for (String sql : List.of(
                    "update depot set id = 7 where id = 1",
                    "update depot set id = 8, zone = 2 where id = 2",
                    "delete from depot where id = 3",
                    "select * from label")) {
                bed.compare(sql, sql);
            }
            bed.assertPlacement();
        }
    }

    @Test
    void aReactionForSomeColumnsNeverClearsTheOthers() throws SQLException {
        Assumptions.assumeTrue(Servers.postgresVersion() >= 15);
        String layout = """
                tables:
                  crate:
                    fragments: {crate1: {where: id = 1, at: a, table: crate}, crate2: {where: id = 2, at: b, table: crate}}
                """;
        try (Testbed bed = Testbed.open(Engines.POSTGRES, layout)) {
            bed.at("a", "create table depot (zone int, id int, primary key (zone, id))");
            bed.at(
                    "a",
                    "create table crate (id int primary key, zone int, depot int, foreign key (zone, depot) references depot on delete set null (depot))");
            bed.at("b", "create table crate (id int primary key, zone int, depot int)");
            bed.answer("insert into depot values (5, 7)").orFail();
            bed.answer("insert into crate values (1, 5, 7), (2, 5, 7)").orFail();

            assertThat(bed.answer("delete from depot").state()).isEqualTo("0A000");
            assertThat(bed.answer("select * from crate order by id").lines()).containsExactly("1|5|7", "2|5|7");
        }
    }

    /** Creates tables directly at the sites, and at the reference. */
    private static void adopt(Testbed bed, List<String> sites, String... definitions) throws SQLException {
        for (String definition : definitions) {
            for (String site : sites) {
                bed.at(site, definition);
            }
            Answer.of(bed.reference(), definition).orFail();
        }
    }
}

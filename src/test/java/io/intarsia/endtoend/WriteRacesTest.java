package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Writers that meet, one in each of two federations on the same sites, as two processes would. */
class WriteRacesTest {
    private static final String LAYOUT = """
            tables:
              team:
                fragments:
                  team1: {where: zone = 1, at: [a, c]}
                  team2: {where: zone = 2, at: b}
                  team3: {where: zone = 3, at: [c, b]}
              player:
                follows: {table: team, columns: [team]}
                fragments: {player1: {of: team1}, player2: {of: team2}, player3: {of: team3}}
              fan:
                fragments: {fan1: {where: id < 100, at: c}, fan2: {where: id >= 100, at: b}}
              seat: {at: b}
              pass:
                fragments: {pass1: {where: code < 'a', at: c}, pass2: {otherwise: true, at: b}}
            """;

    private static Testbed bed;
    private static ExecutorService threads;
    private static String otherUrl;
    private Connection first;
    private Connection second;

    @BeforeAll
    static void open() throws SQLException, IOException {
        threads = Executors.newCachedThreadPool();
        bed = Testbed.open(Engines.valueOf(System.getProperty("intarsia.engines", "MIXED")), LAYOUT);
        bed.run(
                "create table team (id int primary key, zone int not null, name text unique, score int not null default 0)",
                "create table player (id int primary key, team int not null references team on delete cascade)",
                "create table fan (id int primary key, team int references team, served int not null default 0)",
                "create table pass (code text, valid boolean)",
                "create table seat (code int unique)",
                "create unique index on pass (lower(code)) where valid");
        otherUrl = "jdbc:intarsia:" + Files.copy(bed.file(), bed.file().resolveSibling("other.yaml"));
    }

    @AfterAll
    static void close() throws SQLException {
        threads.shutdownNow();
        bed.close();
    }

    @BeforeEach
    void fill() throws SQLException {
        first = DriverManager.getConnection(bed.url());
        second = DriverManager.getConnection(otherUrl);
        run(
                first,
                "delete from fan",
                "delete from team",
                "insert into team (id, zone, name) values (1, 1, 'one'), (2, 2, 'two'), (3, 3, 'three')",
                "insert into player values (1, 1), (2, 2)");
    }

    @AfterEach
    void disconnect() throws SQLException {
        first.close();
        second.close();
    }

    @ParameterizedTest
    @CsvSource({"commit, 23505", "rollback, 00000"})
    void aTwinWaitsForTheFirstToEnd(String end, String state) throws Exception {
        run(first, "begin", "insert into team (id, zone, name) values (4, 1, 'new')");
        assertThat(behind("insert into team (id, zone, name) values (5, 2, 'new')", end)
                        .state())
                .isEqualTo(state);
        assertThat(lines("select count(*) from team where name = 'new'")).containsExactly("1");
    }

    @ParameterizedTest
    @CsvSource({"commit, 23505, 1", "rollback, 00000, 64"})
    void theRowsBeforeATwinAreInsertedOnce(String end, String state, String count) throws Exception {
        run(first, "delete from seat", "begin", "insert into seat values (7)");

        assertThat(behind("insert into seat values " + "(null), ".repeat(63) + "(7)", end)
                        .state())
                .isEqualTo(state);
        assertThat(lines("select count(*) from seat")).containsExactly(count);
    }

    @ParameterizedTest
    @CsvSource({"commit, 23505", "rollback, 00000"})
    void aTwinInAComputedKeyWaitsToo(String end, String state) throws Exception {
        run(first, "delete from pass", "begin", "insert into pass values ('GOLD', true)");
        assertThat(behind("insert into pass values ('gold', true)", end).state())
                .isEqualTo(state);
        assertThat(lines("select count(*) from pass")).containsExactly("1");
    }

    @ParameterizedTest
    @CsvSource({"commit, 00000", "rollback, 23505"})
    void aKeyIsFreeOnceItsDeletionCommits(String end, String state) throws Exception {
        run(first, "begin", "delete from team where id = 2");
        assertThat(behind("insert into team (id, zone) values (2, 3)", end).state())
                .isEqualTo(state);
    }

    @Test
    void aTwinCountsThoughTheSnapshotLacksIt() {
        run(first, "begin isolation level repeatable read", "select count(*) from team");
        run(second, "insert into team (id, zone) values (4, 2)");
        assertThat(Answer.of(first, "insert into team (id, zone) values (4, 1)").state())
                .isEqualTo("23505");
    }

    @Test
    void anUpsertFailsOnARowThatTheSnapshotLacks() {
        run(first, "begin isolation level repeatable read", "select count(*) from team");
        run(second, "insert into team (id, zone) values (4, 2)");
        assertThat(Answer.of(first, "insert into team (id, zone) values (4, 1) on conflict do nothing")
                        .state())
                .isEqualTo("40001");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "insert into fan values (1, 1, 0); delete from team where id = 1; 23503",
                "insert into player values (9, 1); delete from team where id = 1; 40001",
                "insert into player values (9, 1); update team set zone = 2 where id = 1; 40001"
            })
    void aChildCountsThoughTheSnapshotLacksIt(String child, String parent, String state) {
        run(first, "begin isolation level repeatable read", "select count(*) from team");
        run(second, child);
        assertThat(Answer.of(first, parent).state()).isEqualTo(state);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "update team set zone = 1 where id = 2; update team set score = 7 where id = 2",
                "update team set zone = 3 where id = 2; update team set score = 7 where id = 2",
                "update team set zone = 3 where id = 2; update team set score = 7 where name like 'tw%'",
                "update team set zone = 1, id = 8 where id = 2; update team set score = 7 where name like 'tw%'",
                "update team set zone = 1 where id = 2; insert into team (id, zone) values (2, 3) on conflict (id) do update set score = 7"
            })
    void anUpdateFollowsAMovingRow(String move, String update) throws Exception {
        run(first, "delete from player", "begin", move);
        assertThat(behind(update, "commit").orFail().count()).isEqualTo(1);
        assertThat(lines("select score from team where name = 'two'")).containsExactly("7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"update fan set id = 9000 where id = 1", "update fan set id = 0 where id = 200"})
    void anUpdateOfManyRowsMissesNoneThatMoves(String move) throws Exception {
        run(first, "insert into fan (id) select n from generate_series(1, 2500) n", "begin", move);
        assertThat(behind("update fan set served = served + 1", "commit")
                        .orFail()
                        .count())
                .isEqualTo(2500);
        assertThat(lines("select served, count(*) from fan group by 1")).containsExactly("1|2500");
    }

    @Test
    void aDeleteFollowsAMovingRowAndItsChildren() throws Exception {
        run(first, "begin", "update team set zone = 1 where id = 2");
        assertThat(behind("delete from team where id = 2", "commit").orFail().count())
                .isEqualTo(1);
        assertThat(lines("select id from player")).containsExactly("1");
    }

    @Test
    void aLockFollowsAMovingRow() throws Exception {
        run(first, "begin", "update team set zone = 1 where id = 2");
        assertThat(behind("select zone from team where name = 'two' for update", "commit")
                        .lines())
                .containsExactly("1");
    }

    @Test
    void aMovedRowIsTooNewForASnapshot() throws Exception {
        run(second, "begin isolation level repeatable read", "select count(*) from team");
        run(first, "begin", "update team set zone = 1 where id = 2");
        assertThat(behind("update team set score = 7 where id = 2", "commit").state())
                .isEqualTo("40001");
    }

    @Test
    void aChangedRowMustStillMatchAndNoOtherIsTaken() throws Exception {
        run(first, "update team set score = id", "begin", "update team set score = score + 1");
        assertThat(behind("delete from team where score = 2", "commit").orFail().count())
                .isZero();
    }

    @Test
    void aMergeInsertsWhereItsMatchIsDeleted() throws Exception {
        run(first, "begin", "delete from team where id = 3");
        behind(
                        "merge into team t using (values (3)) s (id) on t.id = s.id when matched then update set score = 1"
                                + " when not matched then insert (id, zone, score) values (s.id, 1, 2)",
                        "commit")
                .orFail();
        assertThat(lines("select score from team where id = 3")).containsExactly("2");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aParentIsKeptByAnUncommittedChild(int team) throws Exception {
        run(first, "begin", "insert into fan values (1, " + team + ", 0)");
        assertThat(behind("delete from team where id = " + team, "commit").state())
                .isEqualTo("23503");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aChildWaitsForItsParentsDeletion(int team) throws Exception {
        run(first, "begin", "delete from team where id = " + team);
        assertThat(behind("insert into fan values (1, " + team + ", 0)", "commit")
                        .state())
                .isEqualTo("23503");
    }

    @Test
    void aChildDoesNotHoldUpOtherChangesOfItsParent() {
        run(first, "begin", "insert into fan values (1, 1, 0), (2, 2, 0)");
        run(second, "set lock_timeout = '2s'", "update team set score = 1 where id in (1, 2)");
        assertThat(lines("select sum(score) from team")).containsExactly("2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "insert into player values (9, 2); update team set zone = 3 where id = 2",
                "update team set zone = 3 where id = 2; insert into player values (9, 2)",
                "insert into player values (9, 1); update team set zone = 3 where id = 1",
                "update team set zone = 3 where id = 1; insert into player values (9, 1)"
            })
    void aNewChildEndsUpWithItsMovingOwner(String earlier, String later) throws Exception {
        run(first, "begin", earlier);
        behind(later, "commit").orFail();
        assertThat(lines("select id from player3")).hasSize(2).contains("9");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "insert into team (id, zone) values (4, 1); insert into team (id, zone) values (4, 2) on conflict (id) do update set score = 1; select score from team where id = 4",
                "insert into fan (id) values (4); insert into fan (id) values (4) on conflict (id) do update set served = 1; select served from fan",
                "insert into fan (id) values (104); insert into fan (id) values (104) on conflict (id) do update set served = 1; select served from fan"
            })
    void anUpsertUpdatesTheRowOfARivalThatCameFirst(String insert, String upsert, String query) throws Exception {
        run(first, "begin", insert);
        behind(upsert, "commit").orFail();
        assertThat(lines(query)).containsExactly("1");
    }

    @Test
    void locksReachNoFurtherThanTheLimit() {
        run(first, "insert into fan (id) values (1), (2), (101), (102)", "begin");
        run(second, "begin");
        assertThat(Answer.of(first, "select id from fan order by id desc limit 1 for update")
                        .lines())
                .containsExactly("102");
        assertThat(Answer.of(second, "select id from fan order by id desc limit 2 for update skip locked")
                        .lines())
                .containsExactly("101", "2");
        assertThat(Answer.of(first, "select id from fan order by id for update skip locked")
                        .lines())
                .containsExactly("1", "102");
        assertThat(Answer.of(first, "select id from fan for update nowait").state())
                .isEqualTo("55P03");
    }

    @ParameterizedTest
    @ValueSource(strings = {"team where id = 1", "team where id = 2", "team2", "fan where id = 101"})
    void nowaitDoesNotWait(String rows) {
        run(first, "insert into fan (id) values (101)", "begin", "select * from " + rows + " for update");
        run(second, "set statement_timeout = '20s'");
        assertThat(Answer.of(second, "select * from " + rows + " for update nowait")
                        .state())
                .isEqualTo("55P03");
    }

    @Test
    void workersTakeEachJobOfAQueueOnce() throws Exception {
        run(first, "insert into fan (id) select n * 5 from generate_series(1, 40) n");
        together((connection, random) -> {
            String take =
                    "update fan set served = served + 1 where id in (select id from fan where served = 0 order by id limit 2 for update skip locked)";
            long taken;
            do {
                taken = Answer.of(connection, take).orFail().count();
            } while (taken > 0);
        });
        assertThat(lines("select served, count(*) from fan group by 1")).containsExactly("1|40");
    }

    @Test
    void nothingIsLostOrMisplacedAmongRandomWriters() throws Exception {
        AtomicLong points = new AtomicLong();
        together((connection, random) -> {
            for (int round = 0; round < Integer.getInteger("intarsia.rounds", 30); round++) {
                int team = 1 + random.nextInt(3);
                switch (random.nextInt(5)) {
                    case 0 ->
                        attempt(connection, "update team set zone = ? where id = ?", 1 + random.nextInt(3), team)
                                .ifPresent(count -> assertThat(count).isEqualTo(1));
                    case 1 ->
                        attempt(connection, "update team set score = score + 1 where id = ?", team)
                                .ifPresent(count -> points.addAndGet(1));
                    case 2 ->
                        attempt(connection, "update team set score = score + 1")
                                .ifPresent(count -> points.addAndGet(3));
                    case 3 ->
                        attempt(
                                connection,
                                "insert into player values (?, ?) on conflict (id) do update set team = excluded.team",
                                random.nextInt(6),
                                team);
                    default -> attempt(connection, "delete from player where id = ?", random.nextInt(6));
                }
            }
        });
        assertThat(lines("select sum(score) from team")).containsExactly(points.toString());
        assertThat(lines("select id from player group by id having count(*) > 1"))
                .isEmpty();
        for (int zone = 1; zone <= 3; zone++) {
            assertThat(lines("select id from player" + zone + " where team not in (select id from team" + zone + ")"))
                    .isEmpty();
        }
        assertThat(lines("select * from team1@a order by id")).isEqualTo(lines("select * from team1@c order by id"));
        assertThat(lines("select * from player3@b order by id"))
                .isEqualTo(lines("select * from player3@c order by id"));
    }

    /** The count; empty if the statement was the victim of a deadlock, which is the only way in which it may fail. */
    private static Optional<Long> attempt(Connection connection, String sql, Object... parameters) {
        Answer answer = Answer.of(connection, sql, parameters);
        return answer.state().equals("40P01")
                ? Optional.empty()
                : Optional.of((long) answer.orFail().count());
    }

    /** Runs a statement in the second federation, sees it wait, ends the first one's transaction, and gives its answer. */
    private Answer behind(String sql, String end) throws Exception {
        Future<Answer> answer = threads.submit(() -> Answer.of(second, sql));
        assertThatThrownBy(() -> answer.get(150, TimeUnit.MILLISECONDS), "%s waits", sql)
                .isInstanceOf(TimeoutException.class);
        run(first, end);
        return answer.get(30, TimeUnit.SECONDS);
    }

    private static void together(BiConsumer<Connection, Random> work) throws Exception {
        List<Callable<Void>> workers = new ArrayList<>();
        for (int index = 0; index < 4; index++) {
            int seed = index;
            workers.add(() -> {
                try (Connection connection = DriverManager.getConnection(seed % 2 == 0 ? bed.url() : otherUrl)) {
                    work.accept(connection, new Random(seed));
                }
                return null;
            });
        }
        for (Future<Void> worker : threads.invokeAll(workers, 2, TimeUnit.MINUTES)) {
            worker.get();
        }
    }

    private static void run(Connection connection, String... statements) {
        for (String sql : statements) {
            Answer.of(connection, sql).orFail();
        }
    }

    private static List<String> lines(String query) throws AssertionError {
        try {
            return bed.answer(query).orFail().lines();
        } catch (SQLException failure) {
            throw new AssertionError(query, failure);
        }
    }
}

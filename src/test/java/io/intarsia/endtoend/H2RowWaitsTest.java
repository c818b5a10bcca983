package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Statements that wait for a row at an H2 site, or fail there, and must leave all other rows alone. */
class H2RowWaitsTest {
    private static final long BRIEFLY = 100;

    /** Past the time after which a transaction that holds locks waits where a deadlock can be seen. */
    private static final long LONG = 900;

    private static Testbed bed;
    private Connection holder;
    private Connection waiter;

    @BeforeAll
    static void open() throws SQLException {
        bed = Testbed.open(Engines.H2, 1, "");
        bed.at("a", "create table tally (id int primary key, n int, twice int generated always as (2 * n))");
        bed.at("a", "create table badge (id int primary key, code int unique)");
        bed.at("a", "create table clip (id int primary key, badge int references badge)");
    }

    @AfterAll
    static void close() throws SQLException {
        bed.close();
    }

    @BeforeEach
    void fill() throws SQLException {
        holder = bed.connect();
        waiter = bed.connect();
        run(holder, "delete from tally", "insert into tally (id, n) values (1, 1), (2, 2), (3, 3)");
        run(holder, "delete from clip", "delete from badge", "insert into badge values (1, 1), (2, 2)");
    }

    @AfterEach
    void disconnect() throws SQLException {
        holder.close();
        waiter.close();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "update tally set n = 0 where id = 1              | rollback",
                "update tally set n = 0 where id = 1              | rollback to start",
                "update tally set n = 0 where id = 1 returning id | rollback",
                "update tally set n = 0 where n < 3               | rollback",
                "update tally set id = 7 where id = 1             | rollback",
                "delete from tally where id = 1                   | rollback",
                "delete from tally where n < 3                    | rollback to start",
                "select * from tally where id = 1 for update      | rollback",
                "select * from tally where n < 3 for share        | rollback to start"
            })
    void aWaitersRollbackSparesTheNextRowWithThatKey(String statement, String end) throws Exception {
        run(holder, "begin", "delete from tally where id = 1");
        run(waiter, "begin", "savepoint start");
        Future<Answer> waiting = blocked(waiter, statement, BRIEFLY);
        run(holder, "commit");
        waiting.get().orFail();
        run(holder, "insert into tally (id, n) values (1, 10)");
        run(waiter, end);
        assertThat(rows()).containsExactly("1|10", "2|2", "3|3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"read committed", "repeatable read", "serializable"})
    void soDoesThatOfALongWaiterThatHoldsLocks(String isolation) throws Exception {
        run(holder, "begin", "delete from tally where id = 1");
        run(waiter, "begin isolation level " + isolation, "update tally set n = 0 where id = 3");
        Future<Answer> waiting = blocked(waiter, "update tally set n = 0 where id = 1", LONG);
        run(holder, "commit");
        assertThat(waiting.get().state()).isEqualTo(isolation.equals("read committed") ? "00000" : "40001");
        run(holder, "insert into tally (id, n) values (1, 10)");
        run(waiter, "rollback");
        assertThat(rows()).containsExactly("1|10", "2|2", "3|3");
    }

    @Test
    void aStatementThatGoesOnToWaitForAnotherRowSparesItToo() throws Exception {
        try (Connection other = bed.connect()) {
            run(holder, "begin", "delete from tally where id = 1");
            run(other, "begin", "update tally set n = 2 where id = 2");
            Future<Answer> waiting = blocked(waiter, "update tally set n = 0 where n < 3", BRIEFLY);
            run(holder, "commit");
            assertStillWaits(waiting, BRIEFLY);
            run(holder, "insert into tally (id, n) values (1, 10)");
            assertStillWaits(waiting, LONG);
            run(other, "commit");
            waiting.get().orFail();
        }
        assertThat(rows()).containsExactly("1|10", "2|0", "3|3");
    }

    @Test
    void aWaiterChangesOnlyRowsThatMatchedBeforeItsWait() throws Exception {
        run(holder, "begin", "update tally set n = n + 1");
        Future<Answer> waiting = blocked(waiter, "delete from tally where n = 3", LONG);
        run(holder, "commit");
        waiting.get().orFail();
        assertThat(rows()).containsExactly("1|2", "2|3", "3|4");
    }

    @Test
    void aDeadlockAmongSuchWaitsIsFound() throws Exception {
        run(holder, "begin", "update tally set n = 0 where id = 1");
        run(waiter, "begin", "update tally set n = 0 where id = 2");
        Future<Answer> first = blocked(holder, "delete from tally where id = 2", BRIEFLY);
        Answer second = Answer.of(waiter, "select * from tally where id = 1 for update");
        assertThat(List.of(first.get().state(), second.state())).containsExactlyInAnyOrder("00000", "40P01");
    }

    @Test
    void theLockTimeoutHoldsAlsoBehindARollbackToASavepoint() {
        run(
                holder,
                "begin",
                "update tally set n = 0 where id = 1",
                "savepoint s",
                "delete from tally",
                "rollback to s");
        run(waiter, "set lock_timeout = 50");
        assertThat(Answer.of(waiter, "update tally set n = 5 where id = 1").state())
                .isEqualTo("55P03");
    }

    @Test
    void aWriteWithReturningThatFailsChangesNothing() throws SQLException {
        run(holder, "insert into clip values (1, 2)");
        assertThat(bed.answer("update badge set code = 2 where id = 1 returning id")
                        .state())
                .isEqualTo("23505");
        assertThat(bed.answer("delete from badge where id = 2 returning id").state())
                .isEqualTo("23503");
        assertThat(bed.at("a", "select * from badge order by id").lines()).containsExactly("1|1", "2|2");
    }

    private static List<String> rows() throws SQLException {
        return bed.at("a", "select id, n from tally order by id").lines();
    }

    private static Future<Answer> blocked(Connection connection, String sql, long milliseconds) {
        Future<Answer> answer =
                CompletableFuture.supplyAsync(() -> Answer.of(connection, sql), task -> new Thread(task).start());
        assertStillWaits(answer, milliseconds);
        return answer;
    }

    private static void assertStillWaits(Future<Answer> answer, long milliseconds) {
        assertThatThrownBy(() -> answer.get(milliseconds, TimeUnit.MILLISECONDS))
                .isInstanceOf(TimeoutException.class);
    }

    private static void run(Connection connection, String... statements) {
        for (String sql : statements) {
            Answer.of(connection, sql).orFail();
        }
    }
}

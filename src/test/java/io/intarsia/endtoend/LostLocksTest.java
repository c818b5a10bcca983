package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A session's advisory locks last as long as the session. */
class LostLocksTest {
    private static final String YAML = "tables: {t: {at: b}}";

    @Test
    void theSitesTimeoutsDoNotEndALock() throws SQLException, InterruptedException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, YAML)) {
            // Not every version has all three.
            bed.at("a", """
                    do $$ declare setting text; begin
                      for setting in select name from pg_settings where name ~ '(session|^transaction)_timeout' loop
                        execute format('alter database %I set %I = 2000', current_database(), setting);
                      end loop;
                    end $$""");
            Connection holder = bed.connect();
            Connection rival = bed.connect();
            Answer.of(holder, "select pg_advisory_lock(42)").orFail();
            Answer.of(holder, "begin; select pg_advisory_xact_lock(43)").orFail();
            Thread.sleep(2500);

            assertThat(Answer.of(rival, "select pg_try_advisory_lock(42) or pg_try_advisory_lock(43)")
                            .value())
                    .startsWith("f");
            Answer.of(rival, "select pg_advisory_lock(44); set lock_timeout = 50")
                    .orFail();
            assertThat(Answer.of(rival, "select pg_advisory_lock(42)").state()).isEqualTo("55P03");
            assertThat(Answer.of(holder, "select pg_try_advisory_lock(44)").value())
                    .startsWith("f");
            Answer.of(holder, "commit").orFail();
            assertThat(Answer.of(holder, "select pg_advisory_unlock(42)").value())
                    .startsWith("t");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "pg_advisory_lock, insert into t values (2)",
        "pg_advisory_lock, select pg_advisory_unlock(42)",
        "pg_advisory_xact_lock, commit",
        "pg_advisory_xact_lock, Connection.commit"
    })
    void aSessionWhoseLockIsKilledEndsAndCommitsNothing(String function, String next) throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, YAML)) {
            bed.run("create table t (k int primary key)");
            Connection holder = bed.connect();
            holder.setAutoCommit(false);
            Answer.of(holder, "select " + function + "(42); insert into t values (1)")
                    .orFail();
            bed.at(
                    "a",
                    "select pg_terminate_backend(pid, 5000) from pg_locks where locktype = 'advisory' and objid = 42");

            assertThat(state(holder, next)).isEqualTo("08006");
            assertThat(holder.isClosed()).isTrue();
            bed.run("select pg_try_advisory_lock(42)", "insert into t values (1)", "select * from t");
        }
    }

    private static String state(Connection connection, String next) {
        if (!next.equals("Connection.commit")) {
            return Answer.of(connection, next).state();
        }
        try {
            connection.commit();
            return "00000";
        } catch (SQLException failure) {
            return failure.getSQLState();
        }
    }
}

package io.intarsia.endtoend.jdbc;

import static io.intarsia.endtoend.jdbc.Parity.attempt;
import static io.intarsia.endtoend.jdbc.Parity.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Answer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transactions and settings follow PostgreSQL's rules, by SQL and by JDBC. */
class SessionsTest extends ParityTestBase {
    private static final String ALL = "select * from item order by id";
    private static final String MODES = "show transaction isolation level; show transaction_read_only";

    @Test
    void transactionCommands() {
        parity.sameSql(
                "commit",
                "rollback work",
                "savepoint s",
                "commit and chain",
                "begin",
                "begin",
                "delete from item where id = 8",
                "savepoint s",
                "delete from item",
                "savepoint s",
                "select 1 / 0",
                ALL,
                "release s",
                "show work_mem",
                "rollback to nowhere",
                "rollback to s",
                "release savepoint s",
                ALL,
                "rollback transaction to savepoint s",
                ALL,
                "end",
                ALL,
                "start transaction",
                "delete from item",
                "selec",
                "begin",
                "commit",
                ALL);
    }

    @Test
    void transactionModes() {
        parity.sameSql(
                "set transaction read only",
                MODES,
                "begin isolation level repeatable read, read only",
                MODES,
                "commit and chain",
                MODES,
                "delete from item",
                "rollback and chain",
                MODES,
                "set transaction read only",
                "select nextval('item_id_seq')",
                "abort",
                "begin read only",
                "select * from item for update",
                "rollback",
                "begin read only",
                "create table t (a int)",
                "rollback",
                "begin",
                ALL,
                "set transaction read only",
                "set transaction read write",
                "rollback",
                "begin",
                ALL,
                "set transaction isolation level serializable",
                "rollback",
                "begin",
                "set session characteristics as transaction isolation level serializable",
                MODES,
                "commit",
                MODES,
                "reset all",
                MODES,
                "begin isolation level sloppy");
    }

    @Test
    void settingsBelongToTheTransaction() {
        String show = "show work_mem; select current_setting('app.tenant', true)";
        parity.sameSql(
                show,
                "set local work_mem = '1MB'",
                show,
                "begin",
                "set work_mem = 2048",
                "set local app.tenant to 'Ann'",
                show,
                "savepoint s",
                "select set_config('work_mem', '3MB', false)",
                show,
                "rollback to s",
                show,
                "commit",
                "show work_mem",
                "begin",
                "reset work_mem",
                "rollback",
                "show work_mem",
                "set work_mem = '5MB'; select 1 / 0",
                "show work_mem",
                "discard all",
                "show work_mem");
    }

    @Test
    void valuesOfSettings() {
        parity.sameSql(
                "set statement_timeout = '90s'; show statement_timeout",
                "set lock_timeout to 60000; show lock_timeout",
                "set lock_timeout = 'soon'",
                "set enable_seqscan = false; show enable_seqscan",
                "set search_path = other, 'public', \"$user\"; show search_path",
                "set schema 'public'; show search_path",
                "set datestyle = iso; show datestyle",
                "set names 'utf8'; show client_encoding",
                "set extra_float_digits = 3",
                "set role none",
                "set nonsense = 1",
                "show nonsense",
                "show app.unset",
                "set server_version = '9'",
                "show server_version_num",
                "set application_name = 'Report 1'; show application_name",
                "set work_mem");
    }

    @Test
    void theTimeZoneReachesEverySite() {
        for (String zone : List.of(
                "'Asia/Kolkata'",
                "-7",
                "5.5",
                "interval '+02:00' hour to minute",
                "'utc'",
                "'Mars/Olympus'",
                "local")) {
            parity.sameSql(
                    "set time zone " + zone,
                    "show timezone",
                    "select id, timestamptz '2024-01-01 20:00Z', (timestamptz '2024-01-01 20:00Z' + id * interval '1 hour')::date from item order by id");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "datestyle = 'German'",
                "search_path = other",
                "standard_conforming_strings = off",
                "extra_float_digits = 0",
                "role admin",
                "constraints all deferred"
            })
    void refusesSettingsThatItWouldNotHonour(String assignment) throws SQLException {
        assertThat(bed.answer("set " + assignment).state()).isEqualTo("0A000");
    }

    @Test
    void manualCommit() {
        parity.same(
                "in auto-commit mode",
                connection -> List.of(
                        attempt(connection::commit), attempt(connection::rollback), outcome(connection::setSavepoint)));
        parity.same("savepoints", connection -> {
            connection.setAutoCommit(false);
            connection.createStatement().execute("delete from item where id = 8");
            Savepoint savepoint = connection.setSavepoint("Odd \" name");
            List<String> facts = new ArrayList<>(List.of(
                    outcome(() -> connection.createStatement().execute("insert into item values ('x', 30)")),
                    attempt(() -> connection.setReadOnly(true)),
                    attempt(() -> connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE))));
            connection.rollback(savepoint);
            facts.add(outcome(savepoint::getSavepointId));
            connection.releaseSavepoint(savepoint);
            facts.add(attempt(() -> connection.rollback(savepoint)));
            connection.setAutoCommit(true);
            return facts;
        });
        parity.same("commit after a failure", connection -> {
            connection.setAutoCommit(false);
            connection.createStatement().execute("delete from item");
            return List.of(
                    outcome(() -> connection.createStatement().execute("select 1 / 0")), attempt(connection::commit));
        });
        parity.sameSql(ALL);
    }

    @Test
    void connectionProperties() {
        parity.same("properties", connection -> {
            connection.setReadOnly(true);
            connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            connection.setClientInfo("ApplicationName", "Report");
            connection.setSchema("public");
            connection.setNetworkTimeout(Runnable::run, 60_000);
            return List.of(
                    connection.isReadOnly(),
                    connection.getTransactionIsolation(),
                    connection.getClientInfo("ApplicationName"),
                    connection.getSchema(),
                    connection.getNetworkTimeout(),
                    connection.isValid(1),
                    connection.getHoldability(),
                    attempt(() -> connection.setTransactionIsolation(0)));
        });
        parity.sameSql(MODES);
        parity.same("manual commit", connection -> attempt(() -> connection.setAutoCommit(false)));
        parity.sameSql(MODES, "delete from item");
        parity.same("abort", connection -> {
            connection.abort(Runnable::run);
            return List.of(
                    connection.isClosed(),
                    connection.isValid(1),
                    outcome(connection::createStatement),
                    attempt(connection::close));
        });
    }

    @Test
    void advisoryLocks() throws SQLException {
        Connection other = bed.connect();
        bed.run(
                "select pg_advisory_lock(7)",
                "select pg_try_advisory_lock(7)",
                "begin",
                "select pg_advisory_xact_lock(7), pg_try_advisory_xact_lock(1, -2)");
        assertThat(Answer.of(other, "select pg_try_advisory_lock(1, -2)").value())
                .startsWith("f");
        bed.run("commit", "select pg_advisory_unlock(7)");
        assertThat(Answer.of(other, "select pg_try_advisory_lock(1, -2)").value())
                .startsWith("t");
        Answer.of(other, "set statement_timeout = 100").orFail();
        assertThat(Answer.of(other, "select pg_advisory_lock(7)").state()).isEqualTo("57014");
        bed.run("select pg_advisory_unlock(7)", "select pg_advisory_unlock(7)");
        assertThat(bed.answer("select pg_try_advisory_lock(1, -2)").value()).startsWith("f");
        other.close();
        bed.run("select pg_try_advisory_lock(1, -2)", "select pg_advisory_unlock_all()");
    }
}

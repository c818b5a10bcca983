package io.intarsia.endtoend.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.federation.session.Federations;
import io.intarsia.jdbc.IntarsiaDataSource;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What connections share, and when it is let go. */
class SharingTest {
    @TempDir
    Path directory;

    @Test
    void aWrongPasswordGetsNothingThatTheRightOneHasOpened() throws Exception {
        String url = file("sites: {a: {url: 'jdbc:h2:./a'}}");
        try (Connection owner = DriverManager.getConnection(url, "ann", "right")) {
            Answer.of(owner, "create table secret (a int)").orFail();
            assertThatThrownBy(() -> DriverManager.getConnection(url, "ann", "mistaken"))
                    .isInstanceOfSatisfying(
                            SQLException.class,
                            failure -> assertThat(failure.getSQLState()).startsWith("28"))
                    .hasMessageNotContaining("mistaken");
        }
        Federations.closeIdle();
    }

    @Test
    void aUserWhoMayOnlyReadCanQueryAndCreatesNothing() throws Exception {
        String postgres = Servers.newPostgres();
        String h2 = Servers.newH2();
        Servers.execute(
                postgres,
                "create table sale_1 (id int primary key)",
                "insert into sale_1 values (1)",
                "create role analyst login password 'x'",
                "grant select on sale_1 to analyst");
        Servers.execute(
                h2,
                "create table sale_2 (id int primary key)",
                "insert into sale_2 values (2)",
                "create user analyst password 'x'",
                "grant select on sale_2 to analyst");
        String url = file("""
                sites: {a: {url: '%s'}, b: {url: '%s'}}
                tables: {sale: {fragments: {sale_1: {where: id = 1, at: a}, sale_2: {otherwise: true, at: b}}}}
                """.formatted(postgres, h2.replaceFirst(";.*", "")));
        try (Connection analyst = DriverManager.getConnection(url, "analyst", "x")) {
            assertThat(Answer.of(analyst, "select sum(id) from sale").orFail().value())
                    .isEqualTo("3");
            assertThat(Answer.of(analyst, "delete from sale where id = 1").state())
                    .isEqualTo("42501");
            assertThat(Answer.of(analyst.getMetaData().getTables(null, null, null, new String[] {"TABLE"}))
                            .lines())
                    .hasSize(1);
        }
        Federations.closeIdle();
    }

    @Test
    void aNewConnectionSeesAChangedFile() throws Exception {
        String sites = "sites: {a: {url: 'jdbc:h2:./a'}}\n";
        try (IntarsiaDataSource source = source(file(sites + "name: before"));
                Connection old = source.getConnection()) {
            file(sites + "name: ${NAME}");
            source.setProperty("NAME", "after");
            try (Connection fresh = source.getConnection()) {
                assertThat(List.of(old.getCatalog(), fresh.getCatalog())).containsExactly("before", "after");
            }
        }
    }

    @Test
    void connectionsSharePlansUntilTheSchemaChanges() throws Exception {
        try (IntarsiaDataSource source = source(file("name: counted\nsites: {a: {url: 'jdbc:h2:./a'}}"))) {
            run(source, "create table t (k int primary key, v text)");
            long before = counter("PlansMade");
            for (int key = 0; key < 5; key++) {
                run(source, "select v from t where k = " + key + " and v <> 'x" + key + "'");
            }
            assertThat(counter("PlansMade") - before).isEqualTo(1);
            run(source, "analyze");
            run(source, "select v from t where k = 1 and v <> 'y'");
            assertThat(counter("PlansMade") - before).isEqualTo(2);
            assertThat(counter("Statements")).isEqualTo(8);
            assertThat(counter("OpenSessions")).isZero();
        }
        assertThat(beans()).isEmpty();
    }

    @Test
    void closingTheSourceFreesItsThreadsAndFiles() throws Exception {
        IntarsiaDataSource source = source(file("""
                name: freed
                sites: {a: {url: 'jdbc:h2:./a'}, b: {url: 'jdbc:h2:./b'}}
                tables: {t: {at: [a, b]}}
                """));
        run(source, "create table t (k int); commit; insert into t values (1)");
        assertThat(threadsOf("freed")).isNotEmpty();
        source.close();
        try (Connection direct =
                DriverManager.getConnection("jdbc:h2:" + directory.toRealPath().resolve("b"))) {
            assertThat(Answer.of(direct, "select count(*) from information_schema.sessions")
                            .value())
                    .isEqualTo("1");
        }
        for (Thread thread : threadsOf("freed")) {
            thread.join(10_000);
        }
        assertThat(threadsOf("freed")).isEmpty();
        assertThat(Parity.outcome(source::getConnection)).isEqualTo("failure 08003");
    }

    @Test
    void aTableMadeDirectlyAtASiteIsFound() throws Exception {
        try (Testbed bed = Testbed.open(Engines.MIXED, 1, "")) {
            bed.same("select 1");
            bed.at("a", "create table late (a int, b int)");
            assertThat(bed.answer("select b from late").succeeded()).isTrue();
            bed.at("a", "alter table late drop column b");
            assertThat(bed.answer("select * from late").succeeded()).isTrue();
        }
    }

    private String file(String text) throws IOException {
        return "jdbc:intarsia:" + Files.writeString(directory.resolve("federation.yaml"), "version: 1\n" + text);
    }

    private static IntarsiaDataSource source(String url) {
        IntarsiaDataSource source = new IntarsiaDataSource();
        source.setUrl(url);
        return source;
    }

    private static void run(IntarsiaDataSource source, String sql) throws SQLException {
        try (Connection connection = source.getConnection()) {
            Answer.of(connection, sql).orFail();
        }
    }

    private static List<Thread> threadsOf(String federation) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().contains(federation))
                .toList();
    }

    private static long counter(String name) throws JMException, InterruptedException {
        for (int waited = 0; beans().isEmpty() && waited < 200; waited++) {
            Thread.sleep(50);
        }
        return (Long) ManagementFactory.getPlatformMBeanServer()
                .getAttribute(beans().iterator().next(), name);
    }

    private static Set<ObjectName> beans() throws JMException {
        return ManagementFactory.getPlatformMBeanServer()
                .queryNames(new ObjectName("io.intarsia:name=\"counted\",*"), null);
    }
}

package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.cli.Main;
import io.intarsia.federation.session.Federations;
import io.intarsia.sql.parse.SqlScript;
import io.intarsia.testing.Servers;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each sample's scripts on its own file, and on one PostgreSQL in which the fragments are views. */
class SamplesTest {
    private static final Path SAMPLES = Path.of(System.getProperty("intarsia.root"), "samples");

    @TempDir
    Path directory;

    @AfterEach
    void closeFederations() {
        Federations.closeIdle();
    }

    @Test
    void bankOnH2() throws Exception {
        runBank("bank.yaml", new Properties());
    }

    @Test
    void bankOnPostgres() throws Exception {
        Properties variables = new Properties();
        for (String site : List.of("CENTRE", "MILAN", "TURIN")) {
            variables.setProperty(site + "_URL", Servers.newPostgres());
        }
        variables.setProperty("BANK_PASSWORD", Servers.PASSWORD);
        runBank("bank-postgresql.yaml", variables);
    }

    private void runBank(String file, Properties variables) throws Exception {
        run(
                "bank",
                file,
                variables,
                Map.of(
                        "account2", "select * from account where branch = 2",
                        "movement2", "select m.* from movement m join account using (acc_num) where branch = 2"));
    }

    @Test
    void employees() throws Exception {
        run(
                "employees",
                "employees.yaml",
                new Properties(),
                Map.of("pay_ch", "select * from employee where country = 'CH'"));
    }

    @Test
    void manufacturer() throws Exception {
        run(
                "manufacturer",
                "manufacturer.yaml",
                new Properties(),
                Map.of("client_asia", "select * from client where city = 'Taipei'"));
    }

    @Test
    void demoTransfersOnceAndLeavesTheFailedTransferWithoutEffect() {
        StringWriter out = new StringWriter();

        int exit = Main.run(new PrintWriter(out), new PrintWriter(out), "demo");

        assertThat(exit).as(out.toString()).isZero();
        assertThat(out.toString())
                .containsSubsequence(
                        "account2@turin",
                        "Remote request: turin",
                        "1200.00",
                        "75.00",
                        "> commit",
                        "1000.00",
                        "275.00",
                        "error 23514",
                        "> rollback",
                        "1000.00",
                        "275.00");
    }

    private void run(String sample, String fileName, Properties variables, Map<String, String> fragments)
            throws Exception {
        Path file = Files.copy(SAMPLES.resolve(sample).resolve(fileName), directory.resolve(fileName));
        String setup = Files.readString(SAMPLES.resolve(sample).resolve("setup.sql"));
        String referenceUrl = Servers.newReference();
        Servers.execute(referenceUrl, setup);
        for (Map.Entry<String, String> fragment : fragments.entrySet()) {
            Servers.execute(referenceUrl, "create view " + fragment.getKey() + " as " + fragment.getValue());
        }
        try (Connection federation = DriverManager.getConnection("jdbc:intarsia:" + file, variables);
                Connection reference = Servers.connect(referenceUrl);
                Statement statement = federation.createStatement()) {
            statement.execute(setup);
            for (String sql :
                    SqlScript.split(Files.readString(SAMPLES.resolve(sample).resolve("queries.sql")))) {
                Answer expected =
                        Answer.of(reference, sql.replaceAll("@\\w+", "")).orFail();
                assertThat(Answer.of(federation, sql).differenceFrom(expected, true))
                        .as(sql)
                        .isEmpty();
            }
        }
    }
}

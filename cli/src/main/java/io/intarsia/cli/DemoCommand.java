package io.intarsia.cli;

import static java.util.Objects.requireNonNull;

import io.intarsia.cli.print.LineWrapping;
import io.intarsia.cli.print.OutputFormat;
import io.intarsia.cli.print.ResultPrinter;
import io.intarsia.error.SqlState;
import io.intarsia.jdbc.IntarsiaDataSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code intarsia demo}: a tour of the bank sample, in a temporary directory. */
@Command(name = "demo", description = "Tour a small bank on three embedded H2 sites.")
@SuppressWarnings("NullAway.Init") // picocli sets the field.
final class DemoCommand implements Callable<Integer> {
    private static final String QUERY = """
            select a.holder, sum(m.amount) as total
            from account a join movement m using (acc_num)
            where a.branch = 2 group by a.holder order by a.holder""";
    private static final String BALANCES =
            "select acc_num, holder, balance from account where acc_num in (101, 201) order by 1";

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws IOException, SQLException {
        Path directory = Files.createTempDirectory("intarsia-demo");
        try {
            Path file = Files.writeString(directory.resolve("bank.yaml"), sample("bank.yaml"));
            try (IntarsiaDataSource bank = new IntarsiaDataSource()) {
                bank.setUrl("jdbc:intarsia:" + file);
                try (Connection connection = bank.getConnection();
                        Statement setup = connection.createStatement()) {
                    setup.execute(sample("setup.sql"));
                    tour(connection, command.commandLine().getOut());
                }
            }
        } finally {
            TemporaryDirectories.delete(directory);
        }
        return 0;
    }

    private static void tour(Connection connection, PrintWriter out) throws IOException, SQLException {
        out.println("== A bank on three H2 databases, described by this file\n");
        out.print(sample("bank.yaml"));

        out.println("\n== A query names tables only");
        show(connection, QUERY, out);
        out.println("\n== The driver rewrites it to fragments, to copies, and to each site's SQL");
        for (String explain : List.of("explain (level allocation) ", "explain (level language) ", "explain ")) {
            out.println("\n> " + explain + "...");
            try (Statement statement = connection.createStatement();
                    ResultSet plan = statement.executeQuery(explain + QUERY)) {
                while (plan.next()) {
                    out.println(LineWrapping.wrap(plan.getString(1)));
                }
            }
        }

        out.println("\n== A transfer from Milan to Turin commits at every site, in two phases");
        show(connection, BALANCES, out);
        transfer(connection, 101, 201, 200, out);
        show(connection, BALANCES, out);

        out.println("\n== A transfer that overdraws Turin's account changes nothing in Milan");
        transfer(connection, 201, 101, 9000, out);
        show(connection, BALANCES, out);
        out.println("\nThe bank's files are in samples/bank; samples/README.md says how to query it yourself.");
    }

    private static void transfer(Connection connection, int from, int to, int amount, PrintWriter out)
            throws SQLException {
        connection.setAutoCommit(false);
        try {
            show(connection, "update account set balance = balance + " + amount + " where acc_num = " + to, out);
            show(connection, "update account set balance = balance - " + amount + " where acc_num = " + from, out);
            connection.commit();
            out.println("\n> commit");
        } catch (SQLException failure) {
            if (!SqlState.CHECK_VIOLATION.code().equals(failure.getSQLState())) {
                throw failure;
            }
            out.println(LineWrapping.wrap(Main.describe(failure)));
            connection.rollback();
            out.println("\n> rollback");
        }
        connection.setAutoCommit(true);
    }

    private static void show(Connection connection, String sql, PrintWriter out) throws SQLException {
        out.println("\n> " + sql.replace("\n", "\n  "));
        try (Statement statement = connection.createStatement()) {
            new ResultPrinter(OutputFormat.TABLE, out, Integer.MAX_VALUE).run(statement, sql);
        }
    }

    private static String sample(String name) throws IOException {
        try (InputStream in = requireNonNull(DemoCommand.class.getResourceAsStream("/bank/" + name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}

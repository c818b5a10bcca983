package io.intarsia.cli;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code intarsia sql}. */
@Command(name = "sql", description = "Run SQL on a federation.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SqlCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE", description = "The federation's YAML file.")
    private Path file;

    @Option(names = "-e", paramLabel = "SQL", required = true, description = "The statements to run.")
    private String sql;

    @Override
    public Integer call() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:intarsia:" + file)) {
            ResultTable.run(connection, sql, command.commandLine().getOut());
        }
        return 0;
    }
}

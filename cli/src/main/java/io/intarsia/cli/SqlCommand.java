package io.intarsia.cli;

import io.intarsia.cli.print.OutputFormat;
import io.intarsia.cli.print.ResultPrinter;
import io.intarsia.cli.shell.Shell;
import io.intarsia.config.TextDecoding;
import io.intarsia.sql.parse.SqlScript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code intarsia sql}. */
@Command(name = "sql", description = "Run SQL: a statement, a script, standard input, or a shell on a terminal.")
final class SqlCommand extends FileCommand {
    @ArgGroup
    private Input input = new Input();

    @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default), csv or json.")
    private OutputFormat format = OutputFormat.TABLE;

    private static final class Input {
        @Option(names = "-e", paramLabel = "SQL", description = "The statements to run.")
        @Nullable
        String sql;

        @Option(names = "-f", paramLabel = "SCRIPT", description = "A file of statements to run.")
        @Nullable
        Path script;
    }

    @Override
    public Integer call() throws IOException, SQLException {
        Optional<String> text = text();
        try (OpenFederation federation = access.open(file)) {
            if (text.isEmpty()) {
                new Shell(federation, format).run();
                return 0;
            }
            return run(text.get(), federation.connection());
        }
    }

    private Optional<String> text() throws IOException {
        if (input.sql != null) {
            return Optional.of(input.sql);
        }
        if (input.script != null) {
            return Optional.of(TextDecoding.decode(Files.readAllBytes(input.script), input.script.toString()));
        }
        return Main.isOnTerminal()
                ? Optional.empty()
                : Optional.of(TextDecoding.decode(System.in.readAllBytes(), "standard input"));
    }

    /** Stops at the first statement that fails. A transaction that is then open is rolled back. */
    private int run(String script, Connection connection) {
        int position = 0;
        for (String sql : SqlScript.split(script)) {
            position = Math.max(position, script.indexOf(sql, position));
            try (Statement statement = connection.createStatement()) {
                new ResultPrinter(format, out(), Integer.MAX_VALUE).run(statement, sql);
            } catch (SQLException failure) {
                out().flush();
                err().println((input.script == null ? "" : input.script + ":" + lineOf(script, position) + ": ")
                        + Main.describe(failure));
                return Main.FAILED;
            }
            position += sql.length();
        }
        return 0;
    }

    private static long lineOf(String script, int position) {
        return 1
                + script.chars()
                        .limit(position)
                        .filter(character -> character == '\n')
                        .count();
    }
}

package io.intarsia.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point, which names the commands. */
@Command(
        name = "intarsia",
        description = "Makes several H2 and PostgreSQL databases look like one PostgreSQL database.",
        version = "Intarsia 0.1.0",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        subcommands = {DemoCommand.class, SqlCommand.class})
public final class Main {
    static final int FAILED = 1;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                arguments));
    }

    /** Runs one command and gives its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof SQLException refusal)) {
                        throw failure;
                    }
                    err.println(describe(refusal));
                    return FAILED;
                })
                .execute(arguments);
    }

    static String describe(SQLException failure) {
        return "error " + failure.getSQLState() + ": " + failure.getMessage();
    }
}

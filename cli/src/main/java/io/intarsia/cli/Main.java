package io.intarsia.cli;

import io.intarsia.cli.print.TerminalWriter;
import io.intarsia.error.SqlError;
import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.util.Arrays;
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
        subcommands = {
            DemoCommand.class,
            InitCommand.class,
            CheckCommand.class,
            SqlCommand.class,
            ExplainCommand.class,
            LayoutCommand.class,
            TransactionsCommand.class,
            RelayoutCommand.class
        })
public final class Main {
    static final int FAILED = 1;

    private Main() {}

    public static void main(String[] arguments) {
        PrintWriter out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        if (areGarbled(arguments)) {
            err.println("error: an argument has characters that the locale cannot hold; set LC_ALL to a UTF-8 locale");
            System.exit(CommandLine.ExitCode.USAGE);
        }
        System.exit(run(out, err, arguments));
    }

    /** Java decodes the arguments by the locale, and replaces what that lacks. The start script picks one that has all. */
    private static boolean areGarbled(String[] arguments) {
        return !"UTF-8".equals(System.getProperty("sun.jnu.encoding"))
                && Arrays.stream(arguments).anyMatch(argument -> argument.contains("\uFFFD"));
    }

    /** Runs one command and gives its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        int exit = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof SQLException
                            || failure instanceof SqlError
                            || failure instanceof IOException)) {
                        throw failure;
                    }
                    out.flush();
                    new TerminalWriter(err).println(describe(failure));
                    return FAILED;
                })
                .execute(arguments);
        out.flush();
        return exit;
    }

    public static String describe(Exception failure) {
        String state = failure instanceof SQLException refusal
                ? " " + refusal.getSQLState()
                : failure instanceof SqlError error ? " " + error.code() : "";
        return "error" + state + ": " + (failure instanceof NoSuchFileException ? "there is no file " : "")
                + failure.getMessage();
    }

    /** From Java 22 to 24 there is a console even without a terminal, and only a newer method tells. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean isOnTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException olderJava) {
            return true;
        }
    }
}

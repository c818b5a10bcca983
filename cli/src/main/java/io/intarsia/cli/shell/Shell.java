package io.intarsia.cli.shell;

import io.intarsia.cli.Main;
import io.intarsia.cli.OpenFederation;
import io.intarsia.cli.print.LineWrapping;
import io.intarsia.cli.print.OutputFormat;
import io.intarsia.cli.print.ResultPrinter;
import io.intarsia.cli.print.TerminalWriter;
import io.intarsia.error.SqlError;
import io.intarsia.sql.parse.SqlScript;
import io.intarsia.sql.parse.SqlText;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Reads statements from a terminal and runs them, until the input ends. */
public final class Shell {
    private static final int USUAL_WIDTH = 80;
    private static final String HELP = """
            End a statement with a semicolon. Tab completes, and Ctrl-C cancels.
              \\d          list the tables and views
              \\d TABLE    list a table's columns
              \\q          leave, as Ctrl-D does""";

    private final OpenFederation federation;
    private final OutputFormat format;

    public Shell(OpenFederation federation, OutputFormat format) {
        this.federation = federation;
        this.format = format;
    }

    public void run() throws IOException {
        try (Terminal terminal = TerminalBuilder.builder().system(true).build()) {
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .parser(new ShellLineParser())
                    .completer(new NameCompleter(federation))
                    .variable(LineReader.HISTORY_FILE, Path.of(System.getProperty("user.home"), ".intarsia_history"))
                    .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P.> ")
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .option(LineReader.Option.CASE_INSENSITIVE, true)
                    .build();
            terminal.writer().println("Connected to " + federation.layout().name() + ". Type \\? for help.");
            for (String input = read(reader); !input.equals("\\q"); input = read(reader)) {
                try {
                    answer(input, terminal);
                } catch (SqlError unreadable) {
                    new TerminalWriter(terminal.writer()).println(LineWrapping.wrap(Main.describe(unreadable)));
                }
            }
        }
    }

    private String read(LineReader reader) {
        try {
            return reader.readLine(federation.layout().name() + "> ").strip();
        } catch (UserInterruptException abandoned) {
            return "";
        } catch (EndOfFileException end) {
            return "\\q";
        }
    }

    private void answer(String input, Terminal terminal) {
        String[] words = input.split("[\\s;]+", -1);
        if (words[0].equals("\\d")) {
            run(
                    words.length == 1 || words[1].isEmpty()
                            ? "select table_name as name, lower(table_type) as kind from information_schema.tables where table_schema = 'public' order by 1"
                            : "select attname as name, format_type(atttypid, atttypmod) as type, not attnotnull as nullable from pg_attribute where attrelid = "
                                    + SqlText.literal(words[1]) + "::regclass and attnum > 0 order by attnum",
                    terminal);
        } else if (input.startsWith("\\")) {
            terminal.writer().println(HELP);
        } else {
            for (String sql : SqlScript.split(input)) {
                if (!run(sql, terminal)) {
                    break;
                }
            }
        }
    }

    /** Whether the statement succeeded. */
    private boolean run(String sql, Terminal terminal) {
        PrintWriter out = new TerminalWriter(terminal.writer());
        long start = System.nanoTime();
        try (Statement statement = federation.connection().createStatement()) {
            Terminal.SignalHandler before = terminal.handle(Terminal.Signal.INT, signal -> cancel(statement, out));
            try {
                new ResultPrinter(format, out, terminal.getColumns() > 0 ? terminal.getColumns() : USUAL_WIDTH)
                        .run(statement, sql);
            } finally {
                terminal.handle(Terminal.Signal.INT, before);
            }
            out.printf(Locale.ROOT, "Time: %.1f ms%n", (System.nanoTime() - start) / 1e6);
            return true;
        } catch (SQLException failure) {
            out.println(LineWrapping.wrap(Main.describe(failure)));
            return false;
        } finally {
            out.flush();
        }
    }

    private static void cancel(Statement statement, PrintWriter out) {
        try {
            out.println();
            statement.cancel();
        } catch (SQLException failure) {
            out.println(Main.describe(failure));
        }
    }
}

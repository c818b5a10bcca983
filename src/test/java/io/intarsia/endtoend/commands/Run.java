package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** What a command printed, and how it ended. */
record Run(int exit, String out, String err) {
    static Run of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(exit, out.toString().replace(System.lineSeparator(), "\n"), err.toString());
    }

    /** The standard output of a command that must have ended so. */
    String output(int expectedExit) {
        assertThat(exit).as("%s%s", out, err).isEqualTo(expectedExit);
        return out;
    }

    /** Like {@link #output}, without the folding of long lines. */
    String words(int expectedExit) {
        return output(expectedExit).replaceAll("\\s+", " ");
    }
}

package io.intarsia.cli;

import io.intarsia.cli.print.TerminalWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A command whose first argument is a federation's file. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class FileCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Mixin
    LoginOptions access;

    @Parameters(index = "0", paramLabel = "FILE", description = "The federation's YAML file.")
    Path file;

    PrintWriter out() {
        return new TerminalWriter(command.commandLine().getOut());
    }

    PrintWriter err() {
        return new TerminalWriter(command.commandLine().getErr());
    }
}

package io.intarsia.cli;

import io.intarsia.cli.adopt.AdoptedDatabases;
import io.intarsia.cli.adopt.DatabaseArgument;
import io.intarsia.cli.adopt.LayoutFileWriter;
import io.intarsia.cli.adopt.LayoutProposer;
import io.intarsia.cli.adopt.ProposedTable;
import io.intarsia.cli.print.TerminalWriter;
import io.intarsia.config.Engine;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code intarsia init}. */
@Command(name = "init", description = "Read existing databases, and print a file that makes them one.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class InitCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private LoginOptions access;

    @Parameters(
            arity = "1..*",
            paramLabel = "[SITE=]URL",
            description = "A database's JDBC URL, and what to call the site. The first is the default site.")
    private List<String> urls;

    @Option(names = "--name", description = "The federation's name. By default that of the first database.")
    private @Nullable String name;

    @Override
    public Integer call() throws IOException, SQLException {
        List<DatabaseArgument> addresses = DatabaseArgument.of(urls)
                .orElseThrow(() ->
                        new ParameterException(command.commandLine(), "A URL must start with " + Engine.urlPrefixes()));
        try (ProgressBar progress = new ProgressBar(command.commandLine().getErr());
                AdoptedDatabases databases = AdoptedDatabases.open(addresses, access.properties())) {
            List<ProposedTable> proposals = new LayoutProposer(databases, progress).all();
            progress.hide();
            new TerminalWriter(command.commandLine().getOut())
                    .print(LayoutFileWriter.of(
                            name == null ? addresses.get(0).database() : name,
                            addresses,
                            access.credentials(),
                            proposals));
        }
        return 0;
    }
}

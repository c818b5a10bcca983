package io.intarsia.cli;

import io.intarsia.federation.relayout.Relayout;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code intarsia relayout}. */
@Command(
        name = "relayout",
        description = "Move the data from FILE's layout to NEW's. Without --apply, only print the plan.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RelayoutCommand extends FileCommand {
    static final class Action {
        @Option(names = "--apply", description = "Carry out the plan, or finish an interrupted run.")
        boolean apply;

        @Option(names = "--abandon", description = "Give up an interrupted run, and go on with FILE.")
        boolean abandon;
    }

    @Parameters(index = "1", paramLabel = "NEW", description = "The file with the layout that the data is to have.")
    private Path target;

    @ArgGroup
    private Action action = new Action();

    @Override
    public Integer call() {
        try (Relayout relayout = Relayout.open(access.layout(file), access.layout(target), access.credentials())) {
            if (action.abandon) {
                out().println(
                                relayout.abandon()
                                        ? "Abandoned. " + file + " applies again."
                                        : "No relayout is under way.");
                return 0;
            }
            Relayout.Plan plan = relayout.plan();
            plan.lines().forEach(out()::println);
            if (plan.lines().isEmpty()) {
                out().println("The data already lies as " + target + " says.");
            } else if (action.apply) {
                out().flush();
                apply(relayout, plan);
                out().println("Done. Use " + target + " from now on.");
            } else {
                out().println("Nothing has changed. Stop all applications, then run this again with --apply.");
            }
            return 0;
        }
    }

    private void apply(Relayout relayout, Relayout.Plan plan) {
        Map<String, Long> rowsByTask = new HashMap<>();
        try (ProgressBar bar = new ProgressBar(err())) {
            relayout.apply((task, rows) -> {
                synchronized (rowsByTask) {
                    rowsByTask.put(task, rows);
                    bar.show(
                            rowsByTask.values().stream()
                                    .mapToLong(Long::longValue)
                                    .sum(),
                            plan.estimatedRows(),
                            task);
                }
            });
        }
    }
}

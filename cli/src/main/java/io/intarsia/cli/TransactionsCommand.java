package io.intarsia.cli;

import static java.util.Objects.requireNonNull;

import io.intarsia.cli.print.LineWrapping;
import io.intarsia.xa.admin.InDoubtBranch;
import io.intarsia.xa.admin.TransactionAdministration;
import io.intarsia.xa.log.HeuristicOutcome;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** {@code intarsia transactions}. */
@Command(name = "transactions", description = "List the branches in doubt, or settle a transaction by hand.")
final class TransactionsCommand extends FileCommand {
    enum Decision {
        COMMIT,
        ROLLBACK,
        FORGET
    }

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DECISION",
            description = "commit or rollback its branches, or forget its heuristic outcome.")
    private @Nullable Decision decision;

    @Parameters(index = "2", arity = "0..1", paramLabel = "ID", description = "The transaction, as the list names it.")
    private @Nullable String transaction;

    @Option(names = "--force", description = "Decide against the log, or ahead of a running process.")
    private boolean force;

    @Override
    public Integer call() {
        if (decision != null && transaction == null) {
            throw new ParameterException(command.commandLine(), "Missing the ID of the transaction");
        }
        try (TransactionAdministration administration =
                TransactionAdministration.open(access.layout(file), access.credentials())) {
            return decision == null
                    ? list(administration.transactions())
                    : settle(administration, requireNonNull(transaction));
        }
    }

    private int list(TransactionAdministration.Report report) {
        Map<String, List<InDoubtBranch>> byTransaction = report.branches().stream()
                .collect(Collectors.groupingBy(InDoubtBranch::transaction, LinkedHashMap::new, Collectors.toList()));
        byTransaction.forEach((id, branches) -> {
            out().println(id + ": " + logged(branches.get(0).logged()));
            branches.forEach(branch -> out().println("  in doubt at " + branch.site()
                    + branch.age().map(age -> " for " + age.toSeconds() + " s").orElse(", which records no age")));
        });
        report.heuristics().forEach(this::printHeuristic);
        report.unreachable().forEach(failure -> out().println(LineWrapping.wrap("not asked: " + failure.getMessage())));
        if (byTransaction.isEmpty()
                && report.heuristics().isEmpty()
                && report.unreachable().isEmpty()) {
            out().println("Nothing is in doubt.");
            return 0;
        }
        return Main.FAILED;
    }

    private static String logged(InDoubtBranch.Logged logged) {
        return switch (logged) {
            case COMMIT -> "the log says commit";
            case ROLLBACK -> "the log has no decision, which means rollback";
            case UNDECIDED -> "its process is running and has not decided";
            case NO_LOG -> "its log is not here";
            case DAMAGED_LOG -> "its log is damaged";
            case OUTSIDE_MANAGER -> "an application's own manager decides";
        };
    }

    private int settle(TransactionAdministration administration, String id) {
        if (decision == Decision.FORGET) {
            administration.forget(id);
            out().println("Forgot " + id + ".");
        } else {
            Optional<HeuristicOutcome> heuristic = administration.decide(id, decision == Decision.COMMIT, force);
            out().println((decision == Decision.COMMIT ? "Committed " : "Rolled back ") + id + ".");
            heuristic.ifPresent(this::printHeuristic);
        }
        return 0;
    }

    private void printHeuristic(HeuristicOutcome heuristic) {
        out().println(heuristic.transaction() + ": heuristic outcome, kept until you forget it");
        out().println(LineWrapping.wrap(
                "  " + heuristic.time().truncatedTo(ChronoUnit.SECONDS) + " " + heuristic.description()));
    }
}

package io.intarsia.cli;

import io.intarsia.cli.check.CheckFinding;
import io.intarsia.cli.check.DataCheck;
import io.intarsia.cli.check.LayoutChecks;
import io.intarsia.cli.check.SiteObjectChecks;
import io.intarsia.cli.print.LineWrapping;
import io.intarsia.config.Layout;
import io.intarsia.config.SiteLayout;
import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.xa.admin.TransactionAdministration;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code intarsia check}. */
@Command(name = "check", description = "Check the sites, the layout and, if asked, every row.")
final class CheckCommand extends FileCommand {
    @Option(
            names = "--data",
            description = "Also read all the data, for misplaced rows, repeated keys, orphans and copies that differ.")
    private boolean data;

    @Option(names = "--ddl", description = "Only print the statements that create the intarsia_* tables at each site.")
    private boolean ddl;

    private int findings;

    @Override
    public Integer call() throws SQLException {
        Layout layout = access.layout(file);
        if (ddl) {
            printDefinitions(layout);
            return 0;
        }
        try (ProgressBar progress = new ProgressBar(err())) {
            Consumer<CheckFinding> report = finding -> {
                progress.hide();
                findings++;
                print(finding);
            };
            checkSites(layout, report);
            checkTables(report, progress);
        }
        out().println(
                        findings > 0
                                ? findings + (findings == 1 ? " finding." : " findings.")
                                : data
                                        ? "The sites, the layout and the data are sound."
                                        : "The sites and the layout are sound. Add --data to check the rows.");
        return findings == 0 ? 0 : Main.FAILED;
    }

    private void print(CheckFinding finding) {
        finding.lines().forEach(line -> out().println(LineWrapping.wrap(line)));
        out().flush();
    }

    private void checkSites(Layout layout, Consumer<CheckFinding> report) {
        try (TransactionAdministration administration = TransactionAdministration.open(layout, access.credentials())) {
            for (String site : layout.sites().keySet()) {
                administration.findings(site).forEach(text -> report.accept(CheckFinding.of(text)));
                administration
                        .cautions(site)
                        .forEach(text -> err().println(LineWrapping.wrap("Note on site " + site + ": " + text + ".")));
            }
        }
    }

    private void checkTables(Consumer<CheckFinding> report, ProgressBar progress) throws SQLException {
        try (OpenFederation federation = OpenFederation.examine(file, access.properties())) {
            federation.contradictions().forEach(fault -> report.accept(CheckFinding.of(fault.getMessage())));
            List<Table> tables = new LayoutChecks(federation, report).run();
            new SiteObjectChecks(federation.schema(), report, this::print).run();
            if (data) {
                new DataCheck(federation, report, progress).run(tables);
            }
        } catch (SqlError failure) {
            report.accept(CheckFinding.of(failure.getMessage()));
        }
    }

    private void printDefinitions(Layout layout) {
        for (SiteLayout site : layout.sites().values()) {
            List<String> statements = TransactionAdministration.definitions(layout, site);
            out().println("-- at " + site.name());
            statements.forEach(statement -> out().println(statement + ";"));
            out().println();
        }
    }
}

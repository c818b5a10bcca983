package io.intarsia.cli;

import io.intarsia.cli.print.Flowchart;
import io.intarsia.cli.print.LineWrapping;
import io.intarsia.config.FragmentLayout;
import io.intarsia.config.Layout;
import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.SchemaTableName;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code intarsia layout}. */
@Command(name = "layout", description = "Show the tables, their fragments, their sites and their rows.")
final class LayoutCommand extends FileCommand {
    @Option(names = "--mermaid", description = "Print a Mermaid flowchart.")
    private boolean mermaid;

    private record Line(String table, String fragment, String holds, List<String> sites, String rows) {}

    @Override
    public Integer call() throws SQLException {
        try (OpenFederation federation = access.open(file)) {
            List<Line> lines = lines(federation);
            if (mermaid) {
                printChart(lines);
            } else {
                printTree(lines);
            }
        }
        return 0;
    }

    private List<Line> lines(OpenFederation federation) {
        Layout layout = federation.layout();
        SchemaSnapshot schema = federation.schema();
        List<SchemaTableName> unlisted = schema.describe().stream()
                .filter(table -> !table.view())
                .map(table -> table.definition().name())
                .filter(name -> !schema.definitions().locations().isListed(name))
                .toList();
        List<Line> lines = new ArrayList<>();
        try (ProgressBar progress = new ProgressBar(err())) {
            long total = unlisted.size()
                    + layout.tables().values().stream()
                            .mapToLong(table -> table.fragments().size())
                            .sum();
            for (TableLayout table : layout.tables().values()) {
                for (FragmentLayout fragment : table.fragments()) {
                    progress.show(lines.size(), total, "counting " + fragment.name());
                    lines.add(new Line(
                            table.name(),
                            fragment.name(),
                            holds(fragment),
                            fragment.sites(),
                            count(federation, fragment.name())));
                }
            }
            for (SchemaTableName table : unlisted) {
                String name = table.name();
                progress.show(lines.size(), total, "counting " + name);
                lines.add(new Line(name, name, "", List.of(layout.defaultSite()), count(federation, name)));
            }
        }
        return lines;
    }

    private static String holds(FragmentLayout fragment) {
        return Stream.of(
                        fragment.columns().isEmpty() ? "" : "(" + String.join(", ", fragment.columns()) + ")",
                        fragment.where()
                                .map(predicate -> "where " + predicate)
                                .orElse(fragment.otherwise() ? "otherwise" : ""),
                        fragment.of().map(owner -> "of " + owner).orElse(""))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private static String count(OpenFederation federation, String name) {
        try {
            String count = federation
                    .rows("select count(*) from " + SqlText.quote(name))
                    .get(0)
                    .get(0);
            return count + ("1".equals(count) ? " row" : " rows");
        } catch (SQLException failure) {
            return SqlState.UNDEFINED_TABLE.code().equals(failure.getSQLState())
                    ? "not created"
                    : Main.describe(failure);
        }
    }

    private void printTree(List<Line> lines) {
        String table = "";
        for (Line line : lines) {
            boolean whole = line.fragment().equals(line.table());
            if (!whole && !line.table().equals(table)) {
                out().println(line.table());
            }
            table = line.table();
            out().println(LineWrapping.wrap((whole ? "" : "  ") + (line.fragment() + " " + line.holds()).strip() + ": "
                    + line.rows() + " at " + String.join(", ", line.sites())));
        }
    }

    private void printChart(List<Line> lines) {
        Flowchart chart = new Flowchart("LR");
        Map<String, String> tables = new HashMap<>();
        Map<String, String> sites = new HashMap<>();
        for (Line line : lines) {
            String fragment = chart.node((line.fragment() + " " + line.holds()).strip() + "\n" + line.rows());
            if (!line.fragment().equals(line.table())) {
                chart.edge(tables.computeIfAbsent(line.table(), chart::node), fragment);
            }
            line.sites().forEach(site -> chart.edge(fragment, sites.computeIfAbsent(site, chart::database)));
        }
        out().print(chart);
    }
}

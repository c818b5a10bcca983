package io.intarsia.cli;

import io.intarsia.cli.print.Flowchart;
import io.intarsia.cli.print.LineWrapping;
import io.intarsia.error.SqlState;
import io.intarsia.sql.parse.SqlScript;
import java.sql.SQLException;
import java.util.List;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** {@code intarsia explain}. */
@Command(name = "explain", description = "Show a statement at the three levels of transparency, and its plan.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ExplainCommand extends FileCommand {
    private static final String ARROW = "-> ";

    @Parameters(index = "1", paramLabel = "SQL", description = "The statement. It is not run.")
    private String sql;

    @Option(names = "--mermaid", description = "Print only the plan, as a Mermaid flowchart.")
    private boolean mermaid;

    @Override
    public Integer call() throws SQLException {
        if (SqlScript.split(sql).size() != 1) {
            throw new ParameterException(command.commandLine(), "SQL must be exactly one statement");
        }
        try (OpenFederation federation = access.open(file)) {
            List<String> plan = lines(federation, "explain " + sql);
            if (mermaid) {
                printChart(plan);
                return 0;
            }
            section("Fragmentation level", List.of(sql.strip()));
            section("Allocation level", atLevel(federation, "allocation"));
            section("Language level", atLevel(federation, "language"));
            section("Plan", plan);
        }
        return 0;
    }

    private List<String> atLevel(OpenFederation federation, String level) throws SQLException {
        try {
            return lines(federation, "explain (level " + level + ") " + sql);
        } catch (SQLException failure) {
            if (!SqlState.FEATURE_NOT_SUPPORTED.code().equals(failure.getSQLState())) {
                throw failure;
            }
            return List.of("-- " + failure.getMessage());
        }
    }

    private static List<String> lines(OpenFederation federation, String query) throws SQLException {
        return federation.rows(query).stream()
                .flatMap(row -> String.valueOf(row.get(0)).lines())
                .toList();
    }

    private void section(String title, List<String> lines) {
        out().println(title);
        lines.forEach(line -> out().println(LineWrapping.wrap("  " + line)));
        out().println();
    }

    /** Rows flow from each line of the plan to the last line above it that is indented less. */
    private void printChart(List<String> plan) {
        Flowchart chart = new Flowchart("BT");
        TreeMap<Integer, String> parents = new TreeMap<>();
        for (String line : plan) {
            int depth = line.stripLeading().startsWith(ARROW) ? line.indexOf(ARROW) : -1;
            String node = chart.node(depth < 0 ? line : line.substring(depth + ARROW.length()));
            parents.tailMap(depth).clear();
            if (!parents.isEmpty()) {
                chart.edge(node, parents.lastEntry().getValue());
            }
            parents.put(depth, node);
        }
        out().print(chart);
    }
}

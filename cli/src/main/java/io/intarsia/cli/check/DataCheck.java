package io.intarsia.cli.check;

import io.intarsia.cli.Main;
import io.intarsia.cli.OpenFederation;
import io.intarsia.cli.ProgressBar;
import io.intarsia.federation.layout.ConsistencyQueries;
import io.intarsia.federation.layout.ConsistencyQuery;
import io.intarsia.rewriter.algebra.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs each table's {@link ConsistencyQueries}. Each reads one snapshot of the federation, so applications may keep writing. */
public record DataCheck(OpenFederation federation, Consumer<CheckFinding> report, ProgressBar progress) {
    private static final int ROWS_SHOWN = 10;

    public void run(List<Table> tables) throws SQLException {
        List<ConsistencyQuery> probes = tables.stream()
                .flatMap(table -> ConsistencyQueries.of(federation.schema(), federation.layout(), table).stream())
                .toList();
        federation.connection().setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        for (int done = 0; done < probes.size(); done++) {
            ConsistencyQuery probe = probes.get(done);
            progress.show(done, probes.size(), "reading " + probe.subject());
            try {
                run(probe);
            } catch (SQLException failure) {
                report.accept(CheckFinding.of(probe.subject() + " could not be checked: " + Main.describe(failure)));
            }
        }
    }

    private void run(ConsistencyQuery probe) throws SQLException {
        List<String> shown = new ArrayList<>();
        AtomicLong count = new AtomicLong();
        federation.forEachRow(probe.query(), row -> {
            if (count.incrementAndGet() <= ROWS_SHOWN) {
                shown.add(IntStream.range(0, row.size())
                        .mapToObj(column -> probe.columns().get(column) + " = " + row.get(column))
                        .collect(Collectors.joining(", ")));
            }
        });
        if (count.get() > ROWS_SHOWN) {
            shown.add("and " + (count.get() - ROWS_SHOWN) + " more");
        }
        if (!shown.isEmpty()) {
            report.accept(CheckFinding.of(probe.fault(), shown, probe.remedy()));
        }
    }
}

package io.intarsia.federation.session;

import io.intarsia.federation.execute.ExplainedRun;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.write.CompiledWrite;
import io.intarsia.rewriter.explain.PlanText;
import io.intarsia.rewriter.explain.RequestKind;
import io.intarsia.rewriter.optimize.Planner;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The lines of EXPLAIN: a plan as one execution would run it, or did. */
final class PlanReport {
    private final ExecutablePlan plan;
    private final StatementExecution execution;
    private final ExplainedRun run;

    PlanReport(ExecutablePlan plan, Planner planner, StatementExecution execution) {
        this.plan = plan;
        this.execution = execution;
        this.run = new ExplainedRun(
                execution,
                plan.schema(),
                operator -> planner.estimatedRows(operator).orElse(0));
    }

    /** The lines for a statement that is not run. */
    List<String> lines() {
        return lines(
                plan.write() == null ? plan.footprint(execution) : plan.write().expectedFootprint(execution));
    }

    /** Runs the statement, which the supplier begins, and adds what was measured. */
    List<String> measure(Supplier<StatementFootprint> begin) {
        execution.startProfile();
        long start = System.nanoTime();
        StatementFootprint footprint = begin.get();
        Rows rows = plan.write() != null
                ? plan.write().run(execution).rows()
                : Objects.requireNonNull(plan.query()).open(execution);
        rows.drain(row -> {});
        long nanoseconds = System.nanoTime() - start;
        List<String> lines = lines(footprint);
        lines.addAll(run.siteTotals());
        lines.add(String.format(Locale.ROOT, "Execution time: %.2f ms", nanoseconds / 1e6));
        return lines;
    }

    private List<String> lines(StatementFootprint footprint) {
        Set<String> sites = Stream.concat(footprint.reads().stream(), footprint.writes().stream())
                .map(StatementFootprint.Copy::site)
                .collect(Collectors.toSet());
        List<String> lines = new ArrayList<>(List.of(RequestKind.heading(sites, plan.write() != null)));
        if (plan.write() == null) {
            lines.addAll(PlanText.of(Objects.requireNonNull(plan.query()).plan(), run, 0));
            return lines;
        }
        for (CompiledWrite.Step step : plan.write().steps(execution)) {
            lines.add(PlanText.line(0, step.text()));
            step.queries().forEach(query -> lines.addAll(PlanText.of(query.plan(), run, 1)));
            step.statements().forEach(sql -> lines.add(PlanText.line(1, "Site " + sql.site() + ": " + sql.text())));
        }
        return lines;
    }
}

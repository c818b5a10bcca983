package io.intarsia.federation.execute;

import io.intarsia.federation.site.SiteTraffic;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.explain.PlanText;
import io.intarsia.rewriter.schema.Schema;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;

/** What an execution adds to the text of a plan: the copies that it reads and, if it has a profile, its figures. */
public final class ExplainedRun implements PlanText.Run {
    private final StatementExecution execution;
    private final Schema schema;
    private final ToDoubleFunction<Relation> estimatedRows;

    public ExplainedRun(StatementExecution execution, Schema schema, ToDoubleFunction<Relation> estimatedRows) {
        this.execution = execution;
        this.schema = schema;
        this.estimatedRows = estimatedRows;
    }

    @Override
    public Optional<SiteSql> choice(SiteQuery query) {
        Map<String, SiteTraffic> asked =
                figures(query).map(ExecutionProfile.Figures::traffic).orElse(Map.of());
        List<SiteSql> used = query.choices().stream()
                .filter(choice -> asked.containsKey(choice.site()))
                .toList();
        if (used.isEmpty()
                && CompiledGuard.isKnownAtStart(query.guard())
                && !new CompiledGuard(query.guard(), OperatorContext.top(schema, LockOperatorFactory.NONE))
                        .holds(execution)) {
            return Optional.empty();
        }
        return Optional.of(CompiledSiteQuery.best(used.isEmpty() ? query.choices() : used, SiteSql::site, execution));
    }

    @Override
    public String measurements(Relation operator) {
        if (execution.profile() == null) {
            return "";
        }
        String estimate = "estimated " + count(Math.round(estimatedRows.applyAsDouble(operator)), "row");
        return estimate + ", " + figures(operator).map(ExplainedRun::describe).orElse("never run");
    }

    @Override
    public Optional<Relation> replacement(SiteQuery query) {
        return figures(query).flatMap(ExecutionProfile.Figures::fallback);
    }

    /** A line for each site with all of the statement's traffic, that of its writes too. Empty without a profile. */
    public List<String> siteTotals() {
        return execution.client().traffic().entrySet().stream()
                .map(site -> "Total at " + site.getKey() + ": "
                        + count(site.getValue().rowsReceived(), "row") + " received, "
                        + describe(List.of(site.getValue())))
                .toList();
    }

    private Optional<ExecutionProfile.Figures> figures(Relation operator) {
        return Optional.ofNullable(execution.profile()).flatMap(profile -> profile.of(operator));
    }

    private static String describe(ExecutionProfile.Figures figures) {
        StringJoiner text = new StringJoiner(", ");
        text.add("real " + count(figures.rows(), "row")
                + (figures.openings() > 1 ? " in " + figures.openings() + " runs" : ""));
        if (figures.spilledBytes() > 0) {
            text.add(count(figures.spilledBytes(), "byte") + " spilled");
        }
        return text.add(
                        figures.traffic().isEmpty()
                                ? milliseconds(figures.time())
                                : describe(figures.traffic().values()))
                .toString();
    }

    private static String describe(Collection<SiteTraffic> traffic) {
        long sent = traffic.stream().mapToLong(SiteTraffic::rowsSent).sum();
        return (sent > 0 ? count(sent, "row") + " sent, " : "")
                + count(traffic.stream().mapToLong(SiteTraffic::messages).sum(), "message") + ", "
                + count(traffic.stream().mapToLong(SiteTraffic::bytes).sum(), "byte") + ", "
                + milliseconds(traffic.stream().map(SiteTraffic::time).reduce(Duration.ZERO, Duration::plus));
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    private static String milliseconds(Duration time) {
        return String.format(Locale.ROOT, "%.2f ms", time.toNanos() / 1e6);
    }
}

package io.intarsia.rewriter.explain;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.SiteSql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A plan as indented lines: two blanks a level, with a nested operator marked by an arrow. */
public final class PlanText {
    private final Run run;
    private final List<String> lines = new ArrayList<>();

    /** What one execution adds to a plan. */
    public interface Run {
        /** The copy that the execution reads, or empty if its arguments rule the query out. */
        Optional<SiteSql> choice(SiteQuery query);

        /** What was measured at an operator, or the empty string. */
        String measurements(Relation operator);

        /** The plan that ran in place of a site query because too many rows were to be sent. */
        Optional<Relation> replacement(SiteQuery query);
    }

    private PlanText(Run run) {
        this.run = run;
    }

    /** The lines, the first of them at this depth. */
    public static List<String> of(Relation plan, Run run, int depth) {
        PlanText text = new PlanText(run);
        text.add(plan, depth);
        return text.lines;
    }

    public static String line(int depth, String text) {
        return "  ".repeat(depth) + "-> " + text;
    }

    private void add(Relation operator, int depth) {
        if (operator instanceof SiteQuery query) {
            addSiteQuery(query, depth);
            return;
        }
        List<Relation> inputs = operator.inputs();
        if (operator instanceof Union) {
            inputs = inputs.stream()
                    .filter(input -> !(input instanceof SiteQuery query)
                            || run.choice(query).isPresent())
                    .toList();
            if (inputs.size() == 1) {
                add(inputs.get(0), depth);
                return;
            }
        }
        lines.add(line(depth, withMeasurements(OperatorText.of(operator), operator)));
        inputs.forEach(input -> add(input, depth + 1));
        addSubqueries(operator.expressions(), depth + 1);
    }

    private void addSiteQuery(SiteQuery query, int depth) {
        Optional<SiteSql> choice = run.choice(query);
        if (choice.isEmpty()) {
            lines.add(line(depth, "No rows"));
            return;
        }
        lines.add(line(
                depth,
                withMeasurements("Site " + choice.get().site(), query) + ": "
                        + choice.get().text()));
        for (Shipment shipment : query.shipments()) {
            lines.add(line(depth + 1, "Send up to " + shipment.limit() + " rows"));
            add(shipment.rows(), depth + 2);
        }
        addSubqueries(
                choice.get().bindings().stream()
                        .filter(SiteSql.Value.class::isInstance)
                        .map(binding -> ((SiteSql.Value) binding).expression())
                        .toList(),
                depth + 1);
        run.replacement(query).ifPresent(plan -> {
            lines.add(line(depth + 1, "Too many rows to send; ran instead"));
            add(plan, depth + 2);
        });
    }

    private void addSubqueries(List<Expression> expressions, int depth) {
        expressions.forEach(expression -> Expressions.mapQueries(expression, query -> {
            lines.add(line(depth, "Subquery"));
            add(query, depth + 1);
            return query;
        }));
    }

    private String withMeasurements(String text, Relation operator) {
        String measurements = run.measurements(operator);
        return measurements.isEmpty() ? text : text + " (" + measurements + ")";
    }
}

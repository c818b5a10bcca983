package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.LeafRelation.SharedScan;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.With;
import io.intarsia.rewriter.algebra.SharedRowsId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Names the rows that a plan reads more than once, and defines each name around the part of the plan that made it. */
final class SharedRowsPlanner {
    private final CardinalityEstimator estimator;
    private Map<SharedRowsId, Relation> definitions = new LinkedHashMap<>();
    private IdentityHashMap<Relation, SharedScan> byQuery = new IdentityHashMap<>();
    private int count;

    SharedRowsPlanner(CardinalityEstimator estimator) {
        this.estimator = estimator;
    }

    /** A scan with the definition's own columns. A definition that no plan reads in the end is pruned. */
    SharedScan share(Relation definition) {
        if (definition instanceof SharedScan scan) {
            return scan;
        }
        SharedRowsId name = new SharedRowsId("rows " + ++count);
        definitions.put(name, definition);
        estimator.define(name, definition);
        Map<Column, Column> outputs = new LinkedHashMap<>();
        definition.columns().forEach(column -> outputs.put(column, column));
        return new SharedScan(name, outputs);
    }

    /** The same rows for each use of one subquery, however many pieces ask for it. */
    SharedScan shareOnce(Relation query, Supplier<Relation> plan) {
        SharedScan scan = byQuery.get(query);
        if (scan == null) {
            scan = share(plan.get());
            byQuery.put(query, scan);
        }
        return scan;
    }

    /** Defines the names made during the planning right around its result, where all that they read is defined. */
    Relation scoped(Supplier<Relation> planning) {
        Map<SharedRowsId, Relation> outerDefinitions = definitions;
        IdentityHashMap<Relation, SharedScan> outerByQuery = byQuery;
        definitions = new LinkedHashMap<>();
        byQuery = new IdentityHashMap<>();
        Relation plan = planning.get();
        List<Map.Entry<SharedRowsId, Relation>> made = new ArrayList<>(definitions.entrySet());
        Collections.reverse(made);
        for (Map.Entry<SharedRowsId, Relation> definition : made) {
            plan = new With(definition.getKey(), definition.getValue(), plan);
        }
        definitions = outerDefinitions;
        byQuery = outerByQuery;
        return plan;
    }
}

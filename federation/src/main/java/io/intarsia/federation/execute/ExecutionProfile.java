package io.intarsia.federation.execute;

import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.federation.site.SiteClient;
import io.intarsia.federation.site.SiteTraffic;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SiteQuery;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What each node of a plan really did in one execution, for EXPLAIN ANALYZE. Nodes are told apart by identity. */
public final class ExecutionProfile {
    private final SiteClient client;
    private final IdentityHashMap<Relation, Node> nodes = new IdentityHashMap<>();

    /**
     * One node's figures, over all its openings. Its time and spilled bytes include those of its inputs.
     *
     * @param traffic for a site query, by the name of each site that was asked
     * @param fallback the plan that ran in place of a site query that had too much to send; its nodes are measured too
     */
    public record Figures(
            long openings,
            long rows,
            Duration time,
            long spilledBytes,
            Map<String, SiteTraffic> traffic,
            Optional<Relation> fallback) {}

    private static final class Node {
        final Map<String, SiteTraffic> traffic = new TreeMap<>();
        long openings;
        long rows;
        long nanos;
        long spilledBytes;

        @Nullable
        Relation fallback;

        <T extends @Nullable Object> T measure(Supplier<T> work, StatementMemory workspace) {
            long start = System.nanoTime();
            long spilled = workspace.spilledBytes();
            T result = work.get();
            nanos += System.nanoTime() - start;
            spilledBytes += workspace.spilledBytes() - spilled;
            return result;
        }
    }

    ExecutionProfile(SiteClient client) {
        this.client = client;
    }

    /** Empty if the node was never opened. */
    public Optional<Figures> of(Relation relation) {
        return Optional.ofNullable(nodes.get(relation))
                .map(node -> new Figures(
                        node.openings,
                        node.rows,
                        Duration.ofNanos(node.nanos),
                        node.spilledBytes,
                        Collections.unmodifiableMap(node.traffic),
                        Optional.ofNullable(node.fallback)));
    }

    /** The operator, measured in the executions that have a profile. In the others its rows are handed on as they are. */
    static Operator measured(Relation relation, Operator operator) {
        return (execution, wanted) -> {
            ExecutionProfile profile = execution.profile();
            return profile == null
                    ? operator.open(execution, wanted)
                    : open(profile.node(relation), operator, execution, wanted);
        };
    }

    @Nullable
    SiteTraffic traffic(SiteQuery query, String site) {
        return node(query).traffic.computeIfAbsent(site, client::newTraffic);
    }

    void fellBack(SiteQuery query, Relation plan) {
        node(query).fallback = plan;
    }

    private Node node(Relation relation) {
        return nodes.computeIfAbsent(relation, absent -> new Node());
    }

    private static Rows open(Node node, Operator operator, StatementExecution execution, long wanted) {
        node.openings++;
        Rows rows = node.measure(() -> operator.open(execution, wanted), execution.workspace());
        Rows counted = () -> {
            var row = node.measure(rows::next, execution.workspace());
            node.rows += row == null ? 0 : 1;
            return row;
        };
        return counted.onClose(rows::close);
    }
}

package io.intarsia.xa.deadlock;

import io.intarsia.xa.connection.MonitorCommands;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Who waits for whom at all sites, with the sessions of each labelled transaction joined into one node. */
final class WaitGraph {
    private static final int UNLABELLED = -1;

    /** A labelled transaction, or a session that stands for itself. */
    record Node(int label, String site, int session) {
        static Node transaction(int label) {
            return new Node(label, "", 0);
        }
    }

    record Edge(Node from, Node to, String site, MonitorCommands.Wait sessions) {
        @Override
        public String toString() {
            return "at site %s, %s waits for %s"
                    .formatted(site, describe(from, sessions.waiter()), describe(to, sessions.holder()));
        }

        private static String describe(Node node, int session) {
            return node.label() == UNLABELLED
                    ? "session " + session
                    : "transaction %06x (session %d)".formatted(node.label(), session);
        }
    }

    private final Map<Node, List<Edge>> edges = new HashMap<>();

    synchronized void add(String site, List<MonitorCommands.Wait> waits, Map<Integer, Integer> labels) {
        for (MonitorCommands.Wait wait : waits) {
            Edge edge = new Edge(node(site, wait.waiter(), labels), node(site, wait.holder(), labels), site, wait);
            edges.computeIfAbsent(edge.from(), from -> new ArrayList<>()).add(edge);
        }
    }

    private static Node node(String site, int session, Map<Integer, Integer> labels) {
        Integer label = labels.get(session);
        return label == null ? new Node(UNLABELLED, site, session) : Node.transaction(label);
    }

    /**
     * A cycle whose victim is this transaction, because no other in it has a higher label; every process applies this
     * rule, so each cycle has one victim. A cycle within one site is left to that site.
     */
    Optional<List<Edge>> cycleLostBy(int label) {
        Node start = Node.transaction(label);
        for (Edge first : edges.getOrDefault(start, List.of())) {
            List<Edge> path = new ArrayList<>(List.of(first));
            if (closes(path, start, false, new HashSet<>())) {
                return Optional.of(path);
            }
        }
        return Optional.empty();
    }

    private record Visit(Node node, boolean crossed) {}

    private boolean closes(List<Edge> path, Node start, boolean crossed, Set<Visit> visited) {
        Node node = path.get(path.size() - 1).to();
        if (node.equals(start)) {
            return crossed;
        }
        if (node.label() > start.label() || !visited.add(new Visit(node, crossed))) {
            return false;
        }
        for (Edge next : edges.getOrDefault(node, List.of())) {
            path.add(next);
            if (closes(path, start, crossed || !next.site().equals(path.get(0).site()), visited)) {
                return true;
            }
            path.remove(path.size() - 1);
        }
        return false;
    }

    boolean containsAll(List<Edge> cycle) {
        return cycle.stream()
                .allMatch(edge -> edges.getOrDefault(edge.from(), List.of()).contains(edge));
    }
}

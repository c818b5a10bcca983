package io.intarsia.federation.execute.window;

import io.intarsia.rewriter.algebra.WindowCall;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** The frame of a partition's current entry. */
record CurrentWindowFrame(
        WindowPartition partition, LongSupplier start, LongSupplier end, WindowCall.Exclusion exclusion) {
    /** The positions from one up to, and without, another. */
    record Span(long from, long to) {
        long length() {
            return to - from;
        }
    }

    /** What lies between the bounds, whatever is excluded. */
    Span whole() {
        long from = start.getAsLong();
        return new Span(from, Math.max(from, end.getAsLong()));
    }

    /** The frame's stretches in order, none of them empty. */
    List<Span> spans() {
        Span whole = whole();
        long position = partition.position();
        Span beforePeers = new Span(0, partition.peersStart());
        Span afterPeers = new Span(partition.peersEnd(), partition.size());
        List<Span> allowed = switch (exclusion) {
            case NO_OTHERS -> List.of(whole);
            case CURRENT_ROW -> List.of(new Span(0, position), new Span(position + 1, partition.size()));
            case GROUP -> List.of(beforePeers, afterPeers);
            case TIES -> List.of(beforePeers, new Span(position, position + 1), afterPeers);
        };
        List<Span> spans = new ArrayList<>(allowed.size());
        for (Span span : allowed) {
            Span common = new Span(Math.max(span.from(), whole.from()), Math.min(span.to(), whole.to()));
            if (common.length() > 0) {
                spans.add(common);
            }
        }
        return spans;
    }
}

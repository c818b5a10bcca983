package io.intarsia.federation.execute;

import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.xa.isolation.Footprint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Gathers what a statement will touch, before it runs. */
final class Survey {
    /** A part of a plan that may ask a site. */
    @FunctionalInterface
    interface Part {
        void declare(Survey survey);
    }

    /** Stands for the tables, which are not known, that a site's own function may read or change. */
    private static final String UNKNOWN_TABLES = "(functions)";

    private final Execution execution;
    private final boolean running;
    private final List<Footprint.Copy> reads = new ArrayList<>();
    private final List<String> sitesAsked = new ArrayList<>(1);
    private List<Footprint.Copy> writes = List.of();
    private boolean allShort = true;
    private boolean many;

    private Survey(Execution execution, boolean running) {
        this.running = running;
        this.execution = execution;
    }

    static Footprint of(List<Part> parts, Execution execution) {
        return new Survey(execution, false).footprint(parts);
    }

    /** Tells the transaction of parts that the running statement's footprint did not foresee. */
    static void declareLate(List<Part> parts, Execution execution) {
        execution.transaction().touch(new Survey(execution, true).footprint(parts));
    }

    static List<Footprint.Copy> copiesOf(SiteSql sql) {
        return sql.copies().isEmpty()
                ? List.of(new Footprint.Copy(sql.site(), UNKNOWN_TABLES))
                : sql.copies().stream()
                        .map(copy -> new Footprint.Copy(copy.site(), copy.table()))
                        .toList();
    }

    Execution execution() {
        return execution;
    }

    /** Whether the statement has begun, so that its view of the sites is fixed. */
    boolean isRunning() {
        return running;
    }

    void addAll(List<Part> parts) {
        for (Part part : parts) {
            part.declare(this);
        }
    }

    void addQuery(String site, List<Footprint.Copy> copies, boolean isShort) {
        reads.addAll(copies);
        allShort &= isShort;
        many = many || sitesAsked.contains(site);
        sitesAsked.add(site);
    }

    void addLocks(List<Footprint.Copy> copies) {
        writes = Stream.concat(writes.stream(), copies.stream()).toList();
    }

    /** A query that writes is never short, since a later failure in the driver must be able to undo it. */
    void addWrites(List<Footprint.Copy> copies) {
        addLocks(copies);
        askedLate();
    }

    /** Notes that a site may be asked after the first row has been given, or more than once. */
    void askedLate() {
        many = true;
    }

    private Footprint footprint(List<Part> parts) {
        addAll(parts);
        return new Footprint(reads, writes, requests());
    }

    private Footprint.Requests requests() {
        if (many) {
            return Footprint.Requests.MANY;
        }
        if (!allShort || sitesAsked.isEmpty()) {
            return Footprint.Requests.ONE_PER_SITE;
        }
        return sitesAsked.size() == 1 ? Footprint.Requests.ONE_SHORT : Footprint.Requests.SHORT_PER_SITE;
    }
}

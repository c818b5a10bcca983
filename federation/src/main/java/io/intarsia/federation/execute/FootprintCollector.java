package io.intarsia.federation.execute;

import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Gathers what a statement will touch, before it runs. */
final class FootprintCollector {
    /** A part of a plan that may ask a site. */
    @FunctionalInterface
    interface Part {
        void declare(FootprintCollector collector);
    }

    /** Stands for the tables, which are not known, that a site's own function may read or change. */
    private static final String UNKNOWN_TABLES = "(functions)";

    private final StatementExecution execution;
    private final boolean running;
    private final List<StatementFootprint.Copy> reads = new ArrayList<>();
    private final List<String> sitesAsked = new ArrayList<>(1);
    private List<StatementFootprint.Copy> writes = List.of();
    private boolean allShort = true;
    private boolean many;

    private FootprintCollector(StatementExecution execution, boolean running) {
        this.running = running;
        this.execution = execution;
    }

    static StatementFootprint of(List<Part> parts, StatementExecution execution) {
        return new FootprintCollector(execution, false).footprint(parts);
    }

    /** Tells the transaction of parts that the running statement's footprint did not foresee. */
    static void declareLate(List<Part> parts, StatementExecution execution) {
        execution.transaction().touch(new FootprintCollector(execution, true).footprint(parts));
    }

    static List<StatementFootprint.Copy> copiesOf(SiteSql sql) {
        return sql.copies().isEmpty()
                ? List.of(new StatementFootprint.Copy(sql.site(), UNKNOWN_TABLES))
                : sql.copies().stream()
                        .map(copy -> new StatementFootprint.Copy(copy.site(), copy.table()))
                        .toList();
    }

    StatementExecution execution() {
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

    void addQuery(String site, List<StatementFootprint.Copy> copies, boolean isShort) {
        reads.addAll(copies);
        allShort &= isShort;
        many = many || sitesAsked.contains(site);
        sitesAsked.add(site);
    }

    void addLocks(List<StatementFootprint.Copy> copies) {
        writes = Stream.concat(writes.stream(), copies.stream()).toList();
    }

    /** A query that writes is never short, since a later failure in the driver must be able to undo it. */
    void addWrites(List<StatementFootprint.Copy> copies) {
        addLocks(copies);
        askedLate();
    }

    /** Notes that a site may be asked after the first row has been given, or more than once. */
    void askedLate() {
        many = true;
    }

    private StatementFootprint footprint(List<Part> parts) {
        addAll(parts);
        return new StatementFootprint(reads, writes, requests());
    }

    private StatementFootprint.Requests requests() {
        if (many) {
            return StatementFootprint.Requests.MANY;
        }
        if (!allShort || sitesAsked.isEmpty()) {
            return StatementFootprint.Requests.ONE_PER_SITE;
        }
        return sitesAsked.size() == 1
                ? StatementFootprint.Requests.ONE_SHORT
                : StatementFootprint.Requests.SHORT_PER_SITE;
    }
}

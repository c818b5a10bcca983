package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryFormat;
import io.intarsia.federation.catalog.CatalogEntryStore;
import io.intarsia.federation.catalog.CatalogState;
import io.intarsia.federation.connector.AutoCommitDdl;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.site.Site;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The DDL that a transaction commits apart from itself, as it must where DDL is not transactional, with what is needed to
 * take it back or to finish it. All of it is written to the table's UNSETTLED note before it runs, so that after a crash the
 * next DDL on that table can do what was left.
 */
final class DdlJournal {
    private static final Logger LOG = LoggerFactory.getLogger(DdlJournal.class);
    private static final int LOCK_WAIT_MILLIS = 10_000;
    private static final int BRIEF_LOCK_WAIT_MILLIS = 100;
    private static final int POLL_MILLIS = 20;
    private static final Duration TIME_TO_FINISH = Duration.ofSeconds(3);

    private enum Purpose {
        UNDO,
        FINISH,
        /** Takes back the earlier FINISH entries at its site that begin with its SQL. */
        CANCEL
    }

    private record Entry(Purpose purpose, SchemaTableName table, String site, String sql) {}

    private final Catalog catalog;
    private final Site defaultSite;
    private final Map<SchemaTableName, CatalogEntry> flags = new LinkedHashMap<>();
    private final List<Entry> entries = new ArrayList<>();
    /** What could not be undone when its savepoint was rolled back, latest first. */
    private final List<Entry> overdue = new ArrayList<>();

    DdlJournal(Catalog catalog, Site defaultSite) {
        this.catalog = catalog;
        this.defaultSite = defaultSite;
    }

    int size() {
        return entries.size();
    }

    /** From now on others take the table's definition from this note, and not from its copies. */
    void unsettle(CatalogEntry before) {
        if (flags.putIfAbsent(before.subject().name(), before) == null) {
            save(before.subject().name());
        }
    }

    boolean isUnsettled(SchemaTableName table) {
        return flags.containsKey(table);
    }

    /** Runs steps that do not depend on each other, and commits each. */
    void run(SchemaTableName table, List<DdlStep> steps) {
        Map<DdlStep, Entry> undoing = new HashMap<>();
        steps.forEach(step ->
                step.undo().ifPresent(sql -> undoing.put(step, new Entry(Purpose.UNDO, table, step.site(), sql))));
        entries.addAll(undoing.values());
        Set<DdlStep> done = ConcurrentHashMap.newKeySet();
        try {
            save(table);
            SiteThreads.atOnce(steps, DdlStep::site, step -> {
                commit(step.site(), step.sql(), LOCK_WAIT_MILLIS);
                return done.add(step);
            });
        } catch (SqlError failure) {
            // Only where the connection broke may a step have run without our knowing.
            if (!Catalog.isOutage(failure)) {
                undoing.keySet().removeAll(done);
                undoing.values().forEach(entry -> entries.remove(entries.lastIndexOf(entry)));
            }
            throw failure;
        }
    }

    void afterCommit(SchemaTableName table, DdlStep step) {
        entries.add(new Entry(Purpose.FINISH, table, step.site(), step.sql()));
    }

    void cancel(SchemaTableName table, String site, String sqlPrefix) {
        entries.add(new Entry(Purpose.CANCEL, table, site, sqlPrefix));
    }

    boolean hasWorkAfterCommit(SchemaTableName table) {
        return finishing().stream().anyMatch(entry -> entry.table().equals(table));
    }

    /** Undoes the steps since the journal had this size. What fails is tried again when the transaction ends. */
    void undoTo(int size) {
        List<Entry> undone = entries.subList(size, entries.size());
        for (int index = undone.size() - 1; index >= 0; index--) {
            if (undone.get(index).purpose() == Purpose.UNDO) {
                overdue.add(undone.get(index));
            }
        }
        undone.clear();
        work(overdue, BRIEF_LOCK_WAIT_MILLIS);
    }

    /** Says which sites have steps that could not be undone, or nothing if there are none. */
    Optional<String> describeOverdue() {
        List<String> sites = overdue.stream().map(Entry::site).distinct().toList();
        return Optional.of(sites)
                .filter(any -> !sites.isEmpty())
                .map(any -> "the sites " + sites
                        + " still have a part of the change, which is undone when the transaction ends, or else by the next DDL on "
                        + overdue.stream().map(Entry::table).distinct().toList() + "; no other site has it");
    }

    void beforeCommit() {
        finishing().stream().map(Entry::table).distinct().forEach(this::save);
    }

    /**
     * Finishes or undoes all steps once the transaction has ended, and settles the tables for which that worked.
     *
     * @param finalNotes what replaces the notes that were committed, now that the copies can be trusted again
     */
    void end(boolean committed, Map<SchemaTableName, CatalogEntry> finalNotes) {
        if (committed) {
            overdue.addAll(finishing());
            entries.clear();
        } else {
            undoTo(0);
        }
        work(overdue, LOCK_WAIT_MILLIS);
        for (CatalogEntry flag : flags.values()) {
            SchemaTableName table = flag.subject().name();
            if (overdue.stream().noneMatch(entry -> entry.table().equals(table))) {
                attempt(
                        table,
                        () -> defaultSite.commitAside(connection -> CatalogEntryStore.remove(
                                        defaultSite, connection, flag)
                                ? CatalogEntryStore.write(
                                        defaultSite,
                                        connection,
                                        Stream.ofNullable(finalNotes.get(table)).toList())
                                : 0));
            }
        }
    }

    /** Completes an earlier transaction's work on a table. The caller holds the table's lock, so that one has ended. */
    static void recover(Catalog catalog, Site defaultSite, SchemaTableName table) {
        long deadline = System.nanoTime() + TIME_TO_FINISH.toNanos();
        CatalogState catalogState = catalog.latest().definitions().catalogState();
        // The lock is free before a living transaction has finished, so give it the time to.
        while (catalogState.isUnsettled(table) && System.nanoTime() < deadline) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
            catalogState = catalog.latest().definitions().catalogState();
        }
        Optional<CatalogEntry> flag = catalogState.note(CatalogEntry.Kind.UNSETTLED, table);
        if (flag.isEmpty()) {
            return;
        }
        boolean committed = flag.get().revision() != catalogState.revision(table);
        DdlJournal journal = new DdlJournal(catalog, defaultSite);
        journal.flags.put(table, flag.get());
        CatalogEntryFormat.Occasion passed =
                committed ? CatalogEntryFormat.Occasion.ROLLBACK : CatalogEntryFormat.Occasion.COMMIT;
        CatalogEntryFormat.steps(flag.get()).stream()
                .filter(step -> step.occasion() != passed)
                .forEach(step -> journal.overdue.add(new Entry(Purpose.FINISH, table, step.site(), step.sql())));
        journal.end(true, Map.of());
        if (!journal.overdue.isEmpty()) {
            Entry stuck = journal.overdue.get(0);
            throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error("an earlier change of table \"" + table
                    + "\" is not complete at site \"" + stuck.site() + "\", which refuses this: " + stuck.sql());
        }
    }

    private List<Entry> finishing() {
        List<Entry> finishing = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.purpose() == Purpose.FINISH) {
                finishing.add(entry);
            } else if (entry.purpose() == Purpose.CANCEL) {
                finishing.removeIf(earlier ->
                        earlier.site().equals(entry.site()) && earlier.sql().startsWith(entry.sql()));
            }
        }
        return finishing;
    }

    /** Runs entries in order and removes them. After a failure the later ones for that table and site must wait. */
    private void work(List<Entry> queue, int lockWaitMillis) {
        Set<List<Object>> stuck = new HashSet<>();
        for (Entry entry : List.copyOf(queue)) {
            List<Object> where = List.of(entry.table(), entry.site());
            boolean done = !stuck.contains(where)
                    && attempt(entry.table(), () -> {
                        commitUnlessDone(entry, lockWaitMillis);
                        queue.remove(entry);
                        save(entry.table());
                    });
            if (!done) {
                stuck.add(where);
            }
        }
    }

    /** A step that finds its object missing, or its name taken, has run before or was never needed. */
    private void commitUnlessDone(Entry entry, int lockWaitMillis) {
        try {
            commit(entry.site(), entry.sql(), lockWaitMillis);
        } catch (SqlError failure) {
            if (!Set.of("42P01", "42P07", "42701", "42703", "42704", "42710").contains(failure.code())) {
                throw failure;
            }
        }
    }

    private static boolean attempt(SchemaTableName table, Runnable action) {
        try {
            action.run();
            return true;
        } catch (SqlError failure) {
            LOG.warn("A change of \"{}\" is not complete at every site yet: {}", table, failure.getMessage());
            return false;
        }
    }

    private void commit(String siteName, String sql, int lockWaitMillis) {
        Site site = catalog.sites().site(siteName);
        Optional<AutoCommitDdl> autoCommit = Connector.of(site).ddl().autoCommit();
        site.commitAside(connection -> autoCommit.isPresent()
                ? autoCommit.get().execute(connection, sql, lockWaitMillis)
                : DdlStep.execute(connection, sql));
        site.forgetStatements();
    }

    private void save(SchemaTableName table) {
        CatalogEntry flag = flags.get(table);
        if (flag == null) {
            return;
        }
        List<Entry> undoing = new ArrayList<>(entries.stream()
                .filter(entry -> entry.purpose() == Purpose.UNDO)
                .toList());
        Collections.reverse(undoing);
        List<CatalogEntryFormat.PendingStep> steps = Stream.of(
                        pending(table, overdue, CatalogEntryFormat.Occasion.ALWAYS),
                        pending(table, undoing, CatalogEntryFormat.Occasion.ROLLBACK),
                        pending(table, finishing(), CatalogEntryFormat.Occasion.COMMIT))
                .flatMap(stream -> stream)
                .toList();
        defaultSite.commitAside(connection ->
                CatalogEntryStore.write(defaultSite, connection, List.of(CatalogEntryFormat.withSteps(flag, steps))));
    }

    private static Stream<CatalogEntryFormat.PendingStep> pending(
            SchemaTableName table, List<Entry> entries, CatalogEntryFormat.Occasion occasion) {
        return entries.stream()
                .filter(entry -> entry.table().equals(table))
                .map(entry -> new CatalogEntryFormat.PendingStep(occasion, entry.site(), entry.sql()));
    }
}

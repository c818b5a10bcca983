package io.intarsia.federation.layout;

import io.intarsia.config.Layout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.MergedTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.transaction.Sites;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets a federation use its file only while that is true of the data, and keeps the records by which it knows. Safe for any
 * number of threads.
 *
 * <p>A file that means something else than the record, and that no row contradicts, is true only until somebody writes by
 * the other. So it takes the record's place before it is used, and is refused beside another process. A process that could
 * not be seen finds the new record when it renews its lease, and stops; the rows are read once more after that.
 */
public final class RecordedLayouts {
    private static final Logger LOG = LoggerFactory.getLogger(RecordedLayouts.class);
    private static final Duration TIME_TO_LEAVE = Duration.ofMillis(2500);

    private final Catalog catalog;
    private final LayoutRecordStore store;
    private final LayoutFileVerifier verifier;
    private final AtomicInteger diagnosers = new AtomicInteger();

    /** Sites at which this user may not write records. */
    private final Set<String> closed = new HashSet<>();

    private volatile @Nullable SchemaSnapshot verified;
    private volatile @Nullable SchemaSnapshot recorded;

    public RecordedLayouts(Layout layout, Catalog catalog) {
        this.catalog = catalog;
        this.store = new LayoutRecordStore(layout, catalog.sites());
        this.verifier = new LayoutFileVerifier(store, catalog.sites(), true);
    }

    /** The committed schema. It fails with F0000 if the file contradicts the data. This is cheap enough for every statement. */
    public SchemaSnapshot current() {
        SchemaSnapshot schema = catalog.current();
        return schema == verified || diagnosers.get() > 0 ? schema : verify();
    }

    private synchronized SchemaSnapshot verify() {
        SchemaSnapshot schema = catalog.current();
        if (schema != verified) {
            List<LayoutFileVerifier.Edit> edits = verifier.verify(schema, false);
            if (!edits.isEmpty()) {
                adopt(schema, edits);
                schema = catalog.current();
                verifier.verify(schema, false).stream().findFirst().ifPresent(edit -> {
                    throw RowPlacementVerifier.unverifiable(
                            edit.difference(),
                            "another process has just recorded that one again; " + RowPlacementVerifier.REMEDY);
                });
            }
            verified = schema;
        }
        return schema;
    }

    /** Until the result is run, the file is used whatever the data says, and nothing is recorded. */
    public Runnable suspend() {
        diagnosers.incrementAndGet();
        return diagnosers::decrementAndGet;
    }

    /** Why the file would be refused, table by table. It changes nothing. */
    public synchronized List<SqlError> faults() {
        return new LayoutFileVerifier(store, catalog.sites(), true).faults(catalog.current());
    }

    private void adopt(SchemaSnapshot schema, List<LayoutFileVerifier.Edit> edits) {
        LayoutDifference first = edits.get(0).difference();
        SchemaDefinitions file = schema.definitions();
        if (!file.catalogState().sites().containsKey(file.locations().layout().defaultSite())) {
            throw RowPlacementVerifier.unverifiable(
                    first,
                    "the default site is down, so the change cannot be recorded; try again later, or "
                            + RowPlacementVerifier.REMEDY);
        }
        if (hasCompany()) {
            throw RowPlacementVerifier.unverifiable(
                    first,
                    "although no row contradicts it, other processes may still write by that one; stop them first, or else "
                            + RowPlacementVerifier.REMEDY);
        }
        Map<SchemaTableName, Optional<LayoutRecord>> wanted = new HashMap<>();
        for (LayoutFileVerifier.Edit edit : edits) {
            wanted.put(edit.former().table(), Optional.empty());
        }
        edits.forEach(edit -> wanted.put(edit.table(), describe(file, store, edit.table())));
        try {
            for (String site : defaultSiteLast(file, store)) {
                // A program that only reads creates no table, so the rest is left to the first write.
                if (store.hasRecords(site)) {
                    write(file, store, site, wanted);
                }
            }
        } catch (SqlError failure) {
            throw RowPlacementVerifier.unverifiable(
                    first,
                    "although no row contradicts it, the change cannot be recorded: " + failure.getMessage()
                            + "; open the file once as a user who may run DDL, or " + RowPlacementVerifier.REMEDY);
        } finally {
            store.written();
            catalog.changed();
        }
        catalog.awaitOtherProcesses();
        try {
            edits.forEach(edit -> verifier.requireRowsAgree(schema, edit.difference(), false));
        } catch (SqlError overtaken) {
            restore(file, edits);
            throw overtaken;
        }
    }

    /** A site takes a moment to notice that a process has ended, and an unused federation of this one lingers. */
    private boolean hasCompany() {
        long deadline = System.nanoTime() + TIME_TO_LEAVE.toNanos();
        while (catalog.sites().all().stream().anyMatch(site -> site.isUp() && site.showsOtherProcesses())) {
            if (System.nanoTime() - deadline > 0) {
                return true;
            }
            LockSupport.parkNanos(TIME_TO_LEAVE.toNanos() / 50);
        }
        return false;
    }

    private void restore(SchemaDefinitions file, List<LayoutFileVerifier.Edit> edits) {
        Map<SchemaTableName, Optional<LayoutRecord>> former = new HashMap<>();
        edits.forEach(edit -> former.put(edit.table(), Optional.empty()));
        edits.forEach(edit -> former.put(
                edit.former().table(),
                Optional.of(edit.former().inGeneration(edit.former().generation() + 2))));
        defaultSiteLast(file, store).stream()
                .filter(store::hasRecords)
                .forEach(site -> write(file, store, site, former));
        store.written();
        catalog.changed();
    }

    /**
     * To be called before rows are written or tables defined. It records the listed tables that exist and forgets those that
     * have been dropped. A user who may not do so goes on without.
     */
    public void record() {
        if (recorded == null || recorded != verified) {
            recordNow();
        }
    }

    /** The same once DDL has committed, on which no failure here may cast doubt. The next statement meets it again. */
    public void recordAfterDefinition() {
        try {
            recordNow();
        } catch (SqlError failure) {
            LOG.debug("The layout could not be recorded after DDL", failure);
        }
    }

    private synchronized void recordNow() {
        SchemaSnapshot schema = current();
        SchemaDefinitions file = schema.definitions();
        if (schema == recorded || diagnosers.get() > 0) {
            return;
        }
        recorded = schema;
        String home = file.locations().layout().defaultSite();
        if (closed.contains(home) || !file.catalogState().sites().containsKey(home)) {
            return;
        }
        Map<SchemaTableName, Optional<LayoutRecord>> wanted = new HashMap<>();
        verifier.obsolete().forEach(table -> wanted.put(table, Optional.empty()));
        for (SchemaTableName table : verifier.confirmed()) {
            Optional<LayoutRecord> known = verifier.recordOf(table, file);
            describe(file, store, table)
                    .map(fresh -> known.filter(old -> old.columns().equals(fresh.columns()))
                            .orElse(fresh))
                    .ifPresent(each -> wanted.put(table, Optional.of(each)));
        }
        boolean changed = false;
        for (String site : defaultSiteLast(file, store)) {
            try {
                changed |=
                        !closed.contains(site) && catalog.sites().site(site).isUp() && write(file, store, site, wanted);
            } catch (SqlError failure) {
                // Of two processes that record at once, one finds the other's row.
                if (!Catalog.isOutage(failure) && !failure.is(SqlState.UNIQUE_VIOLATION)) {
                    closed.add(site);
                    LOG.info(
                            "The layout is not recorded at site {}, so an edit of the file may go unnoticed: {}",
                            site,
                            failure.getMessage());
                }
            }
        }
        if (changed) {
            store.written();
            catalog.changed();
        }
    }

    /**
     * For a relayout: fails unless the old file is true of the data, except that it may leave out sites which are lost.
     *
     * @return the tables whose records the file does not match
     */
    public static List<SchemaTableName> requireTrue(Layout layout, Sites sites) {
        SchemaSnapshot schema = Catalog.inspect(layout, sites, UnaryOperator.identity());
        return new LayoutFileVerifier(new LayoutRecordStore(layout, sites), sites, false)
                .verify(schema, true).stream()
                        .map(LayoutFileVerifier.Edit::table)
                        .toList();
    }

    /** For a relayout: records the layout that the data now has, whatever was recorded before. */
    public static void replace(Layout layout, Sites sites) {
        SchemaDefinitions file =
                Catalog.inspect(layout, sites, UnaryOperator.identity()).definitions();
        LayoutRecordStore store = new LayoutRecordStore(layout, sites);
        store.catchUp(file.catalogState());
        Map<SchemaTableName, Optional<LayoutRecord>> wanted = new HashMap<>();
        store.records().keySet().forEach(table -> wanted.put(table, Optional.empty()));
        file.locations().listed().forEach(table -> wanted.put(table, describe(file, store, table)));
        defaultSiteLast(file, store).forEach(site -> write(file, store, site, wanted));
    }

    /** The next record of a table, if that exists. */
    private static Optional<LayoutRecord> describe(
            SchemaDefinitions file, LayoutRecordStore store, SchemaTableName table) {
        long generation = Optional.ofNullable(store.records().get(table))
                .map(LayoutRecord::generation)
                .orElse(0L);
        return file.tableIfReadable(table)
                .map(MergedTable::definition)
                .map(definition -> LayoutRecord.of(file, definition, generation + 1, store.labels()::labelOf));
    }

    /** Others read all sites again when the default site's notes change. */
    private static List<String> defaultSiteLast(SchemaDefinitions file, LayoutRecordStore store) {
        String home = file.locations().layout().defaultSite();
        List<String> sites = new ArrayList<>(store.sites());
        if (sites.remove(home)) {
            sites.add(home);
        }
        return sites;
    }

    /** Gives a site those of the records that concern it, and removes the others. Returns whether that changed anything. */
    private static boolean write(
            SchemaDefinitions file,
            LayoutRecordStore store,
            String site,
            Map<SchemaTableName, Optional<LayoutRecord>> wanted) {
        boolean home = site.equals(file.locations().layout().defaultSite());
        String label = store.labels().labelOf(site);
        List<LayoutRecord> records = new ArrayList<>();
        List<SchemaTableName> removed = new ArrayList<>();
        wanted.forEach((table, next) -> {
            Optional<LayoutRecord> due = next.filter(each -> home || each.hasCopyAt(label));
            if (!due.equals(store.at(site, table))) {
                due.ifPresentOrElse(records::add, () -> removed.add(table));
            }
        });
        if (records.isEmpty() && removed.isEmpty()) {
            return false;
        }
        store.write(site, records, removed);
        return true;
    }
}

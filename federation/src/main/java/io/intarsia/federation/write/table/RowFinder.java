package io.intarsia.federation.write.table;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.xa.connection.LockMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds and locks rows of one table by their values, at the first copy of each fragment. Locks are taken slice by
 * slice and fragment by fragment in the table's order, so two statements meet at the first row that they share.
 */
public final class RowFinder {
    private final WritableTable table;
    private final StatementExecution execution;
    private final CopyReader reader;
    private final ColumnList wanted;
    private final boolean latest;

    public RowFinder(WritableTable table, StatementExecution execution) {
        this(table, execution, table.columns(), false);
    }

    private RowFinder(WritableTable table, StatementExecution execution, ColumnList wanted, boolean latest) {
        this.table = table;
        this.execution = execution;
        this.reader = new CopyReader(table, execution);
        this.wanted = wanted;
        this.latest = latest;
    }

    /** A finder whose rows have only their identity and the columns by which they were sought. */
    public RowFinder keysOnly() {
        return new RowFinder(table, execution, table.identity(), latest);
    }

    /** A finder that sees what is committed now, instead of the transaction's snapshot and own changes. It cannot lock. */
    public RowFinder latest() {
        return new RowFinder(table, execution, wanted, true);
    }

    /** Hands on each row that equals one of the probes in the sought columns. The probes have no null there. */
    public void search(
            ColumnList sought,
            List<@Nullable Object[]> probes,
            @Nullable RowLockRequest locking,
            Consumer<StoredRow> sink) {
        Map<String, @Nullable Object[]> distinct = new LinkedHashMap<>();
        probes.forEach(probe -> distinct.putIfAbsent(sought.key(probe), probe));
        Consumer<StoredRow> exact = row -> {
            if (distinct.containsKey(sought.key(row.values()))) {
                sink.accept(row);
            }
        };
        List<@Nullable Object[]> rows = new ArrayList<>(distinct.values());
        if (table.definition().slices().size() == 1) {
            ask(route(0, rows, sought), sought, sought, locking, exact);
        } else if (sought.includes(table.identity())) {
            assemble(rows, sought, locking, false).forEach(exact);
        } else {
            searchSlices(sought, rows, locking, exact);
        }
    }

    /** Takes the identities from the slice that has most of the sought columns, then puts the rows together. */
    private void searchSlices(
            ColumnList sought,
            List<@Nullable Object[]> probes,
            @Nullable RowLockRequest locking,
            Consumer<StoredRow> sink) {
        List<Table.Slice> slices = table.definition().slices();
        int best = IntStream.range(0, slices.size())
                .boxed()
                .max(Comparator.comparingInt(slice ->
                        sought.within(slices.get(slice).columns()).columns().size()))
                .orElseThrow();
        ColumnList part = sought.within(slices.get(best).columns());
        Map<String, @Nullable Object[]> distinct = new LinkedHashMap<>();
        probes.forEach(probe -> distinct.putIfAbsent(part.key(probe), probe));
        try (RowBuffer hits = new RowBuffer(execution.workspace())) {
            keysOnly()
                    .ask(
                            route(best, new ArrayList<>(distinct.values()), part),
                            part,
                            part,
                            null,
                            row -> hits.add(row.values()));
            RowFinder whole = new RowFinder(table, execution, wanted.plus(sought.columns()), latest);
            RowChunks.forEach(
                    hits,
                    table,
                    chunk -> whole.assemble(chunk, table.identity(), locking, false)
                            .forEach(sink));
        }
    }

    /** Hands on the other rows that have the key of one of these. Where a fragment has an index for it, that keeps them out. */
    public void searchTwins(
            ColumnList key, List<StoredRow> rows, @Nullable RowLockRequest locking, Consumer<StoredRow> sink) {
        OptionalInt slice = table.slicesHolding(key).findFirst();
        if (slice.isEmpty() || table.rounds(key)) {
            searchUnindexedTwins(key, rows, locking, sink);
            return;
        }
        Map<Fragment, List<@Nullable Object[]>> elsewhere = newRoutes();
        for (StoredRow row : rows) {
            for (Fragment fragment : table.routing().candidates(slice.getAsInt(), row.values(), key, execution)) {
                if (!row.fragments().contains(fragment)) {
                    elsewhere
                            .computeIfAbsent(fragment, absent -> new ArrayList<>())
                            .add(row.values());
                }
            }
        }
        ask(elsewhere, key, key, locking, sink);
    }

    /** The search finds the rows themselves too. */
    private void searchUnindexedTwins(
            ColumnList key, List<StoredRow> rows, @Nullable RowLockRequest locking, Consumer<StoredRow> sink) {
        Function<StoredRow, String> value =
                row -> key.key(row.values()) + (table.definition().globallyUnique() ? "" : row.fragments());
        Set<String> values = rows.stream().map(value).collect(Collectors.toSet());
        Set<String> own = rows.stream().map(table::nameOf).collect(Collectors.toSet());
        Set<String> seen = new HashSet<>();
        search(key, rows.stream().map(StoredRow::values).toList(), locking, found -> {
            String taken = value.apply(found);
            if (values.contains(taken) && (!own.contains(table.nameOf(found)) || !seen.add(taken))) {
                sink.accept(found);
            }
        });
    }

    /**
     * Locks rows that were read earlier, following those that have moved since.
     *
     * @param known the columns of which the rows have values
     * @return for each, the row as it is now; null if it is skipped, is gone, has another identity, or is being moved
     */
    public List<@Nullable StoredRow> lock(List<@Nullable Object[]> rows, ColumnList known, RowLockRequest locking) {
        if (table.isKeyless()) {
            return lockKeyless(rows, locking);
        }
        ColumnList name = table.hasUniqueIdentity()
                ? table.identity()
                : table.identity()
                        .plus(table.routing().columns().within(known.columns()).columns());
        Map<String, StoredRow> locked = new HashMap<>();
        Consumer<StoredRow> keep = row -> locked.put(name.key(row.values()), row);
        lockByIdentity(rows, known, locking, false, keep);
        List<@Nullable Object[]> missing =
                rows.stream().filter(row -> !locked.containsKey(name.key(row))).toList();
        boolean mayHaveMoved =
                table.hasUniqueIdentity() && table.definition().fragments().size() > 1;
        if (!missing.isEmpty() && mayHaveMoved && locking.waiting() != Relation.Lock.Waiting.SKIP_LOCKED) {
            lockByIdentity(missing, known, locking, true, keep);
        }
        List<@Nullable StoredRow> result = new ArrayList<>();
        rows.forEach(row -> result.add(locked.get(name.key(row))));
        return result;
    }

    private void lockByIdentity(
            List<@Nullable Object[]> rows,
            ColumnList known,
            RowLockRequest locking,
            boolean everywhere,
            Consumer<StoredRow> sink) {
        if (table.definition().slices().size() == 1) {
            ask(everywhere ? everywhere(0, rows) : route(0, rows, known), table.identity(), known, locking, sink);
        } else {
            assemble(rows, known, locking, everywhere).forEach(sink);
        }
    }

    private List<@Nullable StoredRow> lockKeyless(List<@Nullable Object[]> rows, RowLockRequest locking) {
        Map<String, Fragment> places = new HashMap<>();
        Map<Fragment, List<@Nullable Object[]>> routes = route(0, rows, table.columns());
        WriteFootprints.touch(execution, routes.keySet(), false);
        routes.forEach(
                (fragment, sought) -> reader.locate(table.copies(fragment).get(0), sought, locking)
                        .keySet()
                        .forEach(image -> places.put(image, fragment)));
        List<@Nullable StoredRow> result = new ArrayList<>();
        for (var row : rows) {
            Fragment place = places.get(table.columns().image(row));
            result.add(place == null ? null : new StoredRow(row, List.of(place)));
        }
        return result;
    }

    /** The rows with these identities that have a part in every slice. */
    private List<StoredRow> assemble(
            List<@Nullable Object[]> rows, ColumnList known, @Nullable RowLockRequest locking, boolean everywhere) {
        ColumnList identity = table.identity();
        Map<String, StoredRow> whole = new LinkedHashMap<>();
        rows.forEach(row -> whole.put(identity.key(row), new StoredRow(table.newRow(), new ArrayList<>())));
        List<@Nullable Object[]> remaining = rows;
        for (int slice = 0; slice < table.definition().slices().size(); slice++) {
            int parts = slice;
            ask(
                    everywhere ? everywhere(slice, remaining) : route(slice, remaining, known),
                    identity,
                    known,
                    locking,
                    part -> {
                        StoredRow row = whole.get(identity.key(part.values()));
                        if (row != null && row.fragments().size() == parts) {
                            Fragment fragment = part.fragments().get(0);
                            fragment.columns()
                                    .forEach(column ->
                                            row.values()[column.position()] = part.values()[column.position()]);
                            row.fragments().add(fragment);
                        }
                    });
            whole.values().removeIf(row -> row.fragments().size() == parts);
            remaining = remaining.stream()
                    .filter(row -> whole.containsKey(identity.key(row)))
                    .toList();
        }
        return List.copyOf(whole.values());
    }

    private Map<Fragment, List<@Nullable Object[]>> route(int slice, List<@Nullable Object[]> rows, ColumnList known) {
        Map<Fragment, List<@Nullable Object[]>> routes = newRoutes();
        for (var row : rows) {
            for (Fragment fragment : table.routing().candidates(slice, row, known, execution)) {
                routes.computeIfAbsent(fragment, absent -> new ArrayList<>()).add(row);
            }
        }
        return routes;
    }

    private Map<Fragment, List<@Nullable Object[]>> everywhere(int slice, List<@Nullable Object[]> rows) {
        Map<Fragment, List<@Nullable Object[]>> routes = newRoutes();
        table.definition().slices().get(slice).fragments().forEach(fragment -> routes.put(fragment, rows));
        return routes;
    }

    private Map<Fragment, List<@Nullable Object[]>> newRoutes() {
        return new TreeMap<>(Comparator.comparingInt(table::position));
    }

    /** Asks each fragment for its probes: all sites at once, unless it locks. The sink's rows name just that fragment. */
    private void ask(
            Map<Fragment, List<@Nullable Object[]>> routes,
            ColumnList sought,
            ColumnList alsoWanted,
            @Nullable RowLockRequest locking,
            Consumer<StoredRow> sink) {
        WriteFootprints.touch(execution, routes.keySet(), false);
        ColumnList columns = wanted.plus(alsoWanted.columns());
        Object turn = new Object();
        SiteThreads.atOnce(
                List.copyOf(routes.entrySet()),
                route -> locking == null ? route.getKey().copies().get(0).site() : "",
                route -> {
                    Fragment fragment = route.getKey();
                    ask(fragment, route.getValue(), sought, columns, locking, values -> {
                        synchronized (turn) {
                            sink.accept(new StoredRow(values, List.of(fragment)));
                        }
                    });
                    return true;
                });
    }

    private void ask(
            Fragment fragment,
            List<@Nullable Object[]> probes,
            ColumnList sought,
            ColumnList columns,
            @Nullable RowLockRequest locking,
            Consumer<@Nullable Object[]> sink) {
        CopyStatements copy = table.copies(fragment).get(0);
        List<TableColumn> held = columns.within(fragment.columns()).columns();
        for (List<@Nullable Object[]> piece : RowChunks.splitFor(sought, probes)) {
            if (latest) {
                reader.readLatest(copy, held, copy.matching(sought, piece), sink);
            } else if (locking != null && locking.byName() && !copy.sharesLocks()) {
                lockNames(copy, LockMode.SHARED, sought, piece);
                reader.read(copy, held, copy.matching(sought, piece), null, sink);
            } else if (locking != null
                    && locking.strength() != Relation.Lock.Strength.KEY_SHARE
                    && !table.isKeyless()
                    && table.rounds(table.identity())) {
                reader.lockDistinct(copy, held, copy.matching(sought, piece), locking)
                        .forEach(sink);
            } else {
                reader.read(copy, held, copy.matching(sought, piece), locking, sink);
            }
        }
    }

    /** Waits for, and keeps out, the transactions that keep these rows' key {@link RowLockRequest#byName by name}. */
    public void lockNames(ColumnList key, List<StoredRow> rows) {
        Map<Fragment, List<@Nullable Object[]>> routes = newRoutes();
        rows.forEach(row -> routes.computeIfAbsent(row.fragments().get(0), absent -> new ArrayList<>())
                .add(row.values()));
        routes.forEach((fragment, values) -> {
            CopyStatements copy = table.copies(fragment).get(0);
            if (!copy.sharesLocks()) {
                lockNames(copy, LockMode.EXCLUSIVE, key, values);
            }
        });
    }

    private void lockNames(CopyStatements copy, LockMode mode, ColumnList key, List<@Nullable Object[]> rows) {
        String prefix = "parent " + table.name()
                + key.columns().stream().map(TableColumn::name).toList();
        execution
                .transaction()
                .branch(copy.site())
                .lock(mode, rows.stream().map(row -> prefix + key.key(row)).toList());
    }

    /**
     * Runs searches on one state of the table in which no transaction is half committed: so they see each moving row
     * exactly once, and all rows of a transaction whose locks this one has waited for. They must not lock.
     */
    public void afresh(Runnable searches) {
        execution.transaction().readAfresh(table.searchedSites(), () -> {
            searches.run();
            return true;
        });
    }

    /**
     * Locks the rows that have these values of a key, wherever they are and however often they move meanwhile.
     *
     * @return the rows by {@link ColumnList#key}; a value that is missing had no row at one moment during the call
     */
    public Map<String, StoredRow> lockByKey(ColumnList key, List<@Nullable Object[]> probes, RowLockRequest locking) {
        Map<String, StoredRow> locked = new HashMap<>();
        List<@Nullable Object[]> remaining = probes;
        for (RetryLimit attempts = new RetryLimit(); !remaining.isEmpty(); attempts.next(table)) {
            search(key, remaining, locking, row -> locked.put(key.key(row.values()), row));
            List<@Nullable Object[]> missing = remaining.stream()
                    .filter(probe -> !locked.containsKey(key.key(probe)))
                    .toList();
            List<@Nullable Object[]> reappeared = new ArrayList<>();
            if (!missing.isEmpty() && !WriteFootprints.hasSnapshot(execution)) {
                afresh(() -> keysOnly().search(key, missing, null, row -> reappeared.add(row.values())));
            }
            remaining = reappeared;
        }
        return locked;
    }
}

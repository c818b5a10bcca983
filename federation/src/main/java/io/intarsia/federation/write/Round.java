package io.intarsia.federation.write;

import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.execute.Program;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.write.change.KeySet;
import io.intarsia.federation.write.table.Footprints;
import io.intarsia.federation.write.table.RowFinder;
import io.intarsia.federation.write.table.StoredTable;
import io.intarsia.xa.Footprint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One try at working out what a statement changes. Nothing is written until the round has ended. */
final class Round {
    private final Execution execution;
    private final boolean repeated;
    private final Map<StoredTable, List<KeySet>> changedRows = new HashMap<>();
    private boolean hasLocked;
    private @Nullable StoredTable overtaken;

    /** A repeated round comes after the statement has already locked or written something. */
    Round(Execution execution, boolean repeated) {
        this.execution = execution;
        this.repeated = repeated;
    }

    Execution execution() {
        return execution;
    }

    RowBuffer newBuffer() {
        return new RowBuffer(execution.workspace());
    }

    KeySet newKeySet() {
        return new KeySet(execution.workspace().spillDirectory());
    }

    /** All rows of a query. The consistent view with which the statement began lasts until its first lock. */
    RowBuffer read(Program query) {
        Footprint footprint = query.footprint(execution);
        Set<String> sites = footprint.reads().stream().map(Footprint.Copy::site).collect(Collectors.toSet());
        Supplier<RowBuffer> rows = () -> RowBuffer.of(query.open(execution), execution.workspace());
        boolean locks = !footprint.writes().isEmpty();
        boolean needsView = repeated ? !sites.isEmpty() : hasLocked && sites.size() > 1;
        hasLocked |= locks;
        if (Footprints.hasSnapshot(execution)) {
            execution.transaction().touch(footprint);
            return rows.get();
        }
        if (needsView && locks) {
            // To wait for a row while commits are held back would be to wait for ever.
            execution.transaction().readAfresh(sites, () -> true);
        }
        return needsView && !locks ? execution.transaction().readAfresh(sites, rows) : rows.get();
    }

    /** A finder with which to lock rows. */
    RowFinder finder(StoredTable table) {
        hasLocked = true;
        return new RowFinder(table, execution);
    }

    /** The names of the rows that each write of the statement has changed in a table so far; the caller adds its own. */
    List<KeySet> changedRows(StoredTable table) {
        return changedRows.computeIfAbsent(table, absent -> new ArrayList<>());
    }

    /** Notes that a row was found but could not be locked, which spoils the round. */
    void lostRowOf(StoredTable table) {
        overtaken = table;
    }

    Optional<StoredTable> overtaken() {
        return Optional.ofNullable(overtaken);
    }
}

package io.intarsia.federation.write;

import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.write.change.KeyDigestSet;
import io.intarsia.federation.write.table.RowFinder;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteFootprints;
import io.intarsia.xa.isolation.StatementFootprint;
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
final class WriteAttempt {
    private final StatementExecution execution;
    private final boolean repeated;
    private final Map<WritableTable, List<KeyDigestSet>> changedRows = new HashMap<>();
    private final long tooMany;
    private boolean viewHasEnded;
    private boolean foundTooMany;
    private @Nullable WritableTable overtaken;

    /**
     * A round that has read nothing yet.
     *
     * @param repeated whether the statement has already locked or written something
     * @param tooMany the number of rows at which {@link #find} gives up
     */
    WriteAttempt(StatementExecution execution, boolean repeated, long tooMany) {
        this.execution = execution;
        this.repeated = repeated;
        this.tooMany = tooMany;
    }

    StatementExecution execution() {
        return execution;
    }

    RowBuffer newBuffer() {
        return new RowBuffer(execution.workspace());
    }

    KeyDigestSet newKeySet() {
        return new KeyDigestSet(execution.workspace().spillDirectory());
    }

    /** All rows of a query. The consistent view with which the statement began lasts until its first lock. */
    RowBuffer read(CompiledQuery query) {
        return read(query, viewHasEnded, () -> RowBuffer.of(query.open(execution), execution.workspace()));
    }

    /**
     * The rows to be changed; none if they are too many. They are read in one state of the sites even where consistent
     * reads are turned off, or else a moving row could be changed twice or not at all.
     */
    RowBuffer find(CompiledQuery query) {
        return read(query, true, () -> {
            RowBuffer found = newBuffer();
            try (Rows rows = query.open(execution)) {
                for (var row = rows.next(); row != null && !foundTooMany; row = rows.next()) {
                    found.add(row);
                    foundTooMany = found.size() == tooMany;
                }
            }
            if (foundTooMany) {
                found.close();
                return newBuffer();
            }
            return found;
        });
    }

    boolean foundTooMany() {
        return foundTooMany;
    }

    private RowBuffer read(CompiledQuery query, boolean wantsOwnView, Supplier<RowBuffer> rows) {
        StatementFootprint footprint = query.footprint(execution);
        if (WriteFootprints.hasSnapshot(execution)) {
            execution.transaction().touch(footprint);
            return rows.get();
        }
        Set<String> sites =
                footprint.reads().stream().map(StatementFootprint.Copy::site).collect(Collectors.toSet());
        boolean asksOnce = sites.size() == 1 && footprint.requests() != StatementFootprint.Requests.MANY;
        boolean needsView = !sites.isEmpty() && (repeated || (wantsOwnView && !asksOnce));
        boolean locks = !footprint.writes().isEmpty();
        viewHasEnded |= needsView || locks;
        if (locks && repeated) {
            execution.transaction().readAfresh(sites, () -> true);
        }
        // A query that locks must not hold commits back: it may have to wait for one.
        return needsView && !locks ? execution.transaction().readAfresh(sites, rows) : rows.get();
    }

    /** A finder with which to lock rows. */
    RowFinder finder(WritableTable table) {
        viewHasEnded = true;
        return new RowFinder(table, execution);
    }

    /** The names of the rows that each write of the statement has changed in a table so far; the caller adds its own. */
    List<KeyDigestSet> changedRows(WritableTable table) {
        return changedRows.computeIfAbsent(table, absent -> new ArrayList<>());
    }

    /** Notes that a row was found but could not be locked, which spoils the round. */
    void lostRowOf(WritableTable table) {
        overtaken = table;
    }

    Optional<WritableTable> overtaken() {
        return Optional.ofNullable(overtaken);
    }
}

package io.intarsia.federation.write.change;

import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.write.table.Footprints;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.StoredTable;

/**
 * The rows that a transaction with a snapshot has changed or deleted, in tables that the driver searches. Such a
 * transaction also searches the latest committed rows, and there its own old rows still show.
 */
final class Departures {
    private final KeySet rows;

    private Departures(KeySet rows) {
        this.rows = rows;
    }

    static Departures of(Execution execution) {
        return execution
                .transaction()
                .attachment(
                        Departures.class,
                        () -> new Departures(new KeySet(execution.workspace().spillDirectory())));
    }

    static void record(Changes changes, Execution execution) {
        StoredTable table = changes.table();
        if (changes.hasOldRows() && Footprints.hasSnapshot(execution) && table.isSearched()) {
            Departures departures = of(execution);
            changes.forEachChunk(
                    change -> change.before() != null,
                    chunk -> chunk.forEach(change -> departures.rows.add(table.qualifiedNameOf(change.old()))));
        }
    }

    boolean include(StoredTable table, StoredRow row) {
        return rows.contains(table.qualifiedNameOf(row));
    }
}

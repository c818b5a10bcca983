package io.intarsia.federation.write.change;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteFootprints;

/**
 * The rows that a transaction with a snapshot has changed or deleted, in tables that the driver searches. Such a
 * transaction also searches the latest committed rows, and there its own old rows still show.
 */
final class SupersededRows {
    private final KeyDigestSet rows;

    private SupersededRows(KeyDigestSet rows) {
        this.rows = rows;
    }

    static SupersededRows of(StatementExecution execution) {
        return execution
                .transaction()
                .attachment(
                        SupersededRows.class,
                        () -> new SupersededRows(
                                new KeyDigestSet(execution.workspace().spillDirectory())));
    }

    static void record(RowChangeBuffer changes, StatementExecution execution) {
        WritableTable table = changes.table();
        if (changes.hasOldRows() && WriteFootprints.hasSnapshot(execution) && table.isSearched()) {
            SupersededRows departures = of(execution);
            changes.forEachChunk(
                    change -> change.before() != null,
                    chunk -> chunk.forEach(change -> departures.rows.add(table.qualifiedNameOf(change.old()))));
        }
    }

    boolean include(WritableTable table, StoredRow row) {
        return rows.contains(table.qualifiedNameOf(row));
    }
}

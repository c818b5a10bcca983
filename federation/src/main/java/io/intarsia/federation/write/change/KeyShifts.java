package io.intarsia.federation.write.change;

import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.StoredTable;
import io.intarsia.rewriter.schema.Key;
import io.intarsia.rewriter.schema.TableColumn;
import io.intarsia.rewriter.type.Collation;
import io.intarsia.rewriter.type.Types;
import java.util.Comparator;

/**
 * Keys that pass from row to row within one UPDATE. PostgreSQL tests each row as it comes to it, so a swap always
 * fails, and a shift depends on the physical order of the rows. Rows in several fragments have no such order; they
 * behave here as if they lay in the order of the key, as rows mostly do.
 */
public final class KeyShifts {
    private KeyShifts() {}

    /** Raises 23505 if a row takes a higher key that another row of the same statement gives up. */
    public static void refuseUpward(Changes changes, Execution execution) {
        StoredTable table = changes.table();
        if (changes.size() < 2 || table.definition().fragments().size() == 1) {
            return;
        }
        for (Key key : table.definition().keys()) {
            ColumnList columns = new ColumnList(key.columns());
            if (changes.maySet(columns)
                    && table.holdsEverywhere(key)
                    && key.columns().stream().noneMatch(column -> Types.isOpaque(column.type()))) {
                KeySet givenUp = new KeySet(execution.workspace().spillDirectory());
                changes.forEachChunk(
                        change -> change.loses(columns),
                        chunk -> chunk.forEach(
                                change -> givenUp.add(columns.key(change.old().values()))));
                changes.forEachChunk(
                        change -> change.gains(columns)
                                && rises(change, key, table.schema().collation())
                                && givenUp.contains(columns.key(change.fresh().values())),
                        chunk -> {
                            throw UniqueKeys.violation(key, chunk.get(0).fresh());
                        });
            }
        }
    }

    private static boolean rises(Change change, Key key, Collation collation) {
        for (TableColumn column : key.columns()) {
            int order = Comparator.nullsLast(collation.comparator(column.type()))
                    .compare(
                            change.fresh().values()[column.position()],
                            change.old().values()[column.position()]);
            if (order != 0) {
                return order > 0;
            }
        }
        return false;
    }
}

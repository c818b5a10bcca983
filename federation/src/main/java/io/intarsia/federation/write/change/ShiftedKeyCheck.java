package io.intarsia.federation.write.change;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.Types;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

/**
 * Keys that pass from row to row within one UPDATE. PostgreSQL tests each row as it comes to it, so a swap always
 * fails, and a shift depends on the physical order of the rows. Rows in several fragments have no such order; they
 * behave here as if they lay in the order of the key, as rows mostly do.
 */
public final class ShiftedKeyCheck {
    private ShiftedKeyCheck() {}

    /** Raises 23505 if a row takes a higher key that another row of the same statement gives up. */
    public static void refuseUpward(RowChangeBuffer changes, StatementExecution execution) {
        for (UniqueKey key : rewritten(changes)) {
            ColumnList columns = new ColumnList(key.columns());
            Collation collation = changes.table().schema().collation();
            changes.forEachChunk(
                    takesOver(changes, columns, execution).and(change -> rises(change, key, collation)), chunk -> {
                        changes.table()
                                .restrictions()
                                .check(Occasion.KEY_SHIFT, RelationOperation.UPDATE, key.columns());
                        throw UniqueKeyChecker.violation(
                                changes.table(), key, chunk.get(0).fresh());
                    });
        }
    }

    /** Puts the changes in the order of a key that passes from row to row, so that each finds its new value free. */
    public static void orderDownward(RowChangeBuffer changes, StatementExecution execution) {
        for (UniqueKey key : rewritten(changes)) {
            AtomicBoolean passes = new AtomicBoolean();
            changes.forEachChunk(
                    takesOver(changes, new ColumnList(key.columns()), execution), chunk -> passes.set(true));
            if (passes.get()) {
                changes.sortByOld(key.columns());
                return;
            }
        }
    }

    private static List<UniqueKey> rewritten(RowChangeBuffer changes) {
        Table table = changes.table().definition();
        if (changes.size() < 2 || table.fragments().size() == 1) {
            return List.of();
        }
        return table.keys().stream()
                .filter(key -> new ColumnList(key.columns()).meets(changes.written())
                        && changes.table().holdsEverywhere(key)
                        && key.columns().stream().noneMatch(column -> Types.isOpaque(column.type())))
                .toList();
    }

    /** The test whether an updated row gets a value that another one gives up. */
    private static Predicate<RowChange> takesOver(
            RowChangeBuffer changes, ColumnList columns, StatementExecution execution) {
        KeyDigestSet givenUp = new KeyDigestSet(execution.workspace().spillDirectory());
        changes.forEachChunk(
                change -> change.loses(columns),
                chunk -> chunk.forEach(
                        change -> givenUp.add(columns.key(change.old().values()))));
        return change -> change.before() != null
                && change.gains(columns)
                && givenUp.contains(columns.key(change.fresh().values()));
    }

    private static boolean rises(RowChange change, UniqueKey key, Collation collation) {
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

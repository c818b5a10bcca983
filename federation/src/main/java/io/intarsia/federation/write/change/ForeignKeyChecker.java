package io.intarsia.federation.write.change;

import io.intarsia.error.ConstraintViolations;
import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.write.table.ForeignKeyReference;
import io.intarsia.federation.write.table.RowFinder;
import io.intarsia.federation.write.table.RowLockRequest;
import io.intarsia.federation.write.table.RowRouter;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteFootprints;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The child's side of a reference. It locks the parent, which can then be neither deleted, moved nor given another key
 * until this transaction ends; whoever does so afterwards looks for children {@link RowFinder#afresh afresh}.
 */
public final class ForeignKeyChecker {
    private final StatementExecution execution;

    public ForeignKeyChecker(StatementExecution execution) {
        this.execution = execution;
    }

    /** The rows in their places, in the same order. Derived rows without an owner get 23503. */
    public List<StoredRow> place(WritableTable table, List<@Nullable Object[]> rows) {
        ForeignKeyReference link = table.derivation().orElse(null);
        if (link == null) {
            return rows.stream()
                    .map(row -> table.routing().place(row, List.of(), execution))
                    .toList();
        }
        List<StoredRow> placed = placeByOwner(link, rows);
        for (StoredRow row : placed) {
            if (!row.isPlaced()) {
                throw violation(link, row.values());
            }
        }
        return placed;
    }

    /** Derived rows in their places, in the same order. Those whose owner is missing stay without one. */
    List<StoredRow> placeByOwner(ForeignKeyReference link, List<@Nullable Object[]> rows) {
        RowRouter routing = link.child().routing();
        Iterator<@Nullable StoredRow> owners = lock(link, rows).iterator();
        List<StoredRow> placed = new ArrayList<>();
        for (var row : rows) {
            if (link.columns().hasNull(row)) {
                throw routing.misfit(row, List.of());
            }
            StoredRow owner = owners.next();
            placed.add(owner == null ? StoredRow.unplaced(row) : routing.place(row, owner.fragments(), execution));
        }
        return placed;
    }

    /** Checks the foreign keys that written changes have set. Those to an owner were checked when the rows were placed. */
    void check(RowChangeBuffer changes) {
        for (ForeignKeyReference reference : changes.table().outgoing()) {
            if (!reference.enforcedBySites()
                    && !reference.derives()
                    && (changes.inserts() || changes.maySet(reference.columns()))) {
                changes.forEachChunk(
                        change -> change.gains(reference.columns()),
                        chunk -> check(
                                reference,
                                chunk.stream()
                                        .map(change -> change.fresh().values())
                                        .toList()));
            }
        }
    }

    private void check(ForeignKeyReference reference, List<@Nullable Object[]> children) {
        List<@Nullable StoredRow> parents = lock(reference, children);
        List<@Nullable Object[]> orphans = IntStream.range(0, children.size())
                .filter(index -> parents.get(index) == null)
                .mapToObj(children::get)
                .toList();
        // A cascade of this same statement may have changed or deleted the row since.
        new RowFinder(reference.child(), execution).keysOnly().search(reference.columns(), orphans, null, orphan -> {
            throw violation(reference, orphan.values());
        });
    }

    /** The locked parent of each child, or null. */
    private List<@Nullable StoredRow> lock(ForeignKeyReference reference, List<@Nullable Object[]> children) {
        List<@Nullable Object[]> probes = new ArrayList<>();
        List<@Nullable String> keys = new ArrayList<>();
        for (var child : children) {
            var probe = reference.toParent(child, execution.clock());
            keys.add(probe == null ? null : reference.referenced().key(probe));
            if (probe != null) {
                probes.add(probe);
            }
        }
        Map<String, StoredRow> locked = new RowFinder(reference.parent(), execution)
                .keysOnly()
                .lockByKey(reference.referenced(), probes, locking(reference));
        List<@Nullable StoredRow> parents = new ArrayList<>();
        keys.forEach(key -> parents.add(key == null ? null : locked.get(key)));
        return parents;
    }

    /** A lock by name does not show that the parent has changed since a snapshot, so only READ COMMITTED uses one. */
    private RowLockRequest locking(ForeignKeyReference reference) {
        if (reference.parent().slicesHolding(reference.referenced()).findAny().isEmpty()) {
            // No site knows these columns as a key, so none would take their change for that of a key.
            return RowLockRequest.KEEP;
        }
        return isKeptByName(reference) && !WriteFootprints.hasSnapshot(execution)
                ? RowLockRequest.KEEP_KEY_BY_NAME
                : RowLockRequest.KEEP_KEY;
    }

    static boolean isKeptByName(ForeignKeyReference reference) {
        return !reference.enforcedBySites()
                && reference.parent().definition().slices().size() == 1;
    }

    SqlError violation(ForeignKeyReference reference, @Nullable Object[] child) {
        reference.parent().restrictions().check(Occasion.PARENT_MISSING, RelationOperation.INSERT);
        reference.child().restrictions().checkViolation(reference.columns().columns(), execution);
        return ConstraintViolations.missingParent(
                        reference.child().name().name(),
                        reference.name(),
                        reference.columns().describe(child),
                        reference.parent().name().name())
                .with(ErrorField.SCHEMA, reference.child().name().schema());
    }
}

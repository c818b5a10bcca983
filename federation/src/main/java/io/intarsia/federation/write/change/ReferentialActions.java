package io.intarsia.federation.write.change;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.ConstraintViolations;
import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.write.table.ForeignKeyReference;
import io.intarsia.federation.write.table.RetryLimit;
import io.intarsia.federation.write.table.RowChunks;
import io.intarsia.federation.write.table.RowFinder;
import io.intarsia.federation.write.table.RowLockRequest;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteFootprints;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.ForeignKey.Reaction;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.type.Casts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The parent's side of one reference: what the changes of some parents mean for the rows that refer to them. */
final class ReferentialActions {
    private final ForeignKeyReference reference;
    private final RowChangeBuffer parents;
    private final StatementExecution execution;
    private final WritableTable table;
    private final RowFinder finder;

    ReferentialActions(ForeignKeyReference reference, RowChangeBuffer parents, StatementExecution execution) {
        this.reference = reference;
        this.parents = parents;
        this.execution = execution;
        this.table = reference.child();
        this.finder = new RowFinder(table, execution);
    }

    private boolean losesKey(RowChange parent) {
        return parent.loses(reference.referenced());
    }

    private Reaction reaction(RowChange parent) {
        return parent.after() == null ? reference.onDelete() : reference.onUpdate();
    }

    /** Whether the children are taken out before their parent, and put back after it. */
    private boolean isCarried(RowChange parent) {
        if (!losesKey(parent)) {
            return parent.moves() && reference.derives();
        }
        if (parent.after() == null || reference.onUpdate() != Reaction.CASCADE) {
            return false;
        }
        return reference.atSomeSite()
                ? parent.moves() || (reference.enforcedBySites() && !reference.sitesHandleUpdate())
                : reference.derives();
    }

    /** Whether a site's own foreign key would take a move for a deletion, or change rows behind the driver's back. */
    private boolean isInTheWay(RowChange parent) {
        if (!reference.atSomeSite() || isCarried(parent)) {
            return false;
        }
        return parent.moves()
                || (losesKey(parent)
                        && reaction(parent).changesRows()
                        && !(parent.after() == null ? reference.sitesHandleDelete() : reference.sitesHandleUpdate()));
    }

    private boolean isLeftBehind(RowChange parent) {
        return !reference.enforcedBySites() && losesKey(parent) && !isCarried(parent);
    }

    /** Waits for the transactions that are adding children to these parents, and keeps out further ones. */
    void keepOutNewcomers() {
        RowFinder parentFinder = new RowFinder(reference.parent(), execution).keysOnly();
        parents.forEachChunk(
                parent -> parent.after() != null && (isCarried(parent) || isInTheWay(parent)),
                chunk -> parentFinder.lock(
                        chunk.stream().map(parent -> parent.old().values()).toList(),
                        reference.parent().columns(),
                        RowLockRequest.REMOVE));
        if (ForeignKeyChecker.isKeptByName(reference)) {
            parents.forEachChunk(
                    parent -> losesKey(parent) || isCarried(parent),
                    chunk -> parentFinder.lockNames(
                            reference.referenced(),
                            chunk.stream().map(RowChange::old).toList()));
        }
    }

    /** The changes of the children that go along with their parents. */
    RowChangeBuffer carried() {
        return react(this::isCarried, (changes, child, parent) -> {
            var row = withKeyOf(parent, child);
            if (reference.derives()) {
                changes.follow(child, row, parent.fresh().fragments());
            } else {
                changes.update(child, row);
            }
        });
    }

    /** The updates to be made before the parents' changes, so that a site's own foreign key finds nothing to do. */
    RowChangeBuffer releasing() {
        return react(parent -> isInTheWay(parent) && !deletesChildren(parent), (changes, child, parent) -> {
            if (!losesKey(parent) || reaction(parent) == Reaction.CASCADE) {
                throw SqlError.unsupported(
                        "this change of a row of \"" + reference.parent().name()
                                + "\", to which rows refer by a site's own foreign key \"" + reference.name() + "\",");
            }
            if (!reaction(parent).changesRows()) {
                throw stillReferenced(parent);
            }
            act(changes, child, parent);
        });
    }

    /** The deletions to be made before the parents', to the same end, of those children that the test lets pass. */
    RowChangeBuffer doomed(Predicate<StoredRow> isNew) {
        return react(parent -> isInTheWay(parent) && deletesChildren(parent), (changes, child, parent) -> {
            if (isNew.test(child)) {
                changes.delete(child);
            }
        });
    }

    private boolean deletesChildren(RowChange parent) {
        return parent.after() == null && reference.onDelete() == Reaction.CASCADE;
    }

    ForeignKeyReference reference() {
        return reference;
    }

    /** What CASCADE, SET NULL and SET DEFAULT call for once the parents' changes are written. */
    RowChangeBuffer cascading() {
        return react(parent -> isLeftBehind(parent) && reaction(parent).changesRows(), this::act);
    }

    private void act(RowChangeBuffer changes, StoredRow child, RowChange parent) {
        Reaction reaction = reaction(parent);
        if (reaction != Reaction.CASCADE) {
            var row = child.values().clone();
            for (TableColumn column : reference.columns().columns()) {
                row[column.position()] =
                        reaction == Reaction.SET_NULL ? null : table.rules().defaultOf(column, execution);
            }
            changes.update(child, row);
        } else if (parent.after() == null) {
            changes.delete(child);
        } else {
            changes.update(child, withKeyOf(parent, child));
        }
    }

    private @Nullable Object[] withKeyOf(RowChange parent, StoredRow child) {
        var row = child.values().clone();
        for (int index = 0;
                losesKey(parent) && index < reference.columns().columns().size();
                index++) {
            TableColumn from = reference.referenced().columns().get(index);
            TableColumn to = reference.columns().columns().get(index);
            row[to.position()] = Casts.cast(
                    parent.fresh().values()[from.position()], from.type(), to.type(), false, execution.clock());
        }
        return row;
    }

    /**
     * At the end of the statement, refuses the children whose parent is gone.
     *
     * @return the derived rows whose key has passed to an owner elsewhere, and which must now move there
     */
    RowChangeBuffer check() {
        RowChangeBuffer strays = newChanges();
        parents.forEachChunk(parent -> isLeftBehind(parent) || isCarried(parent), chunk -> {
            Set<String> succeeded = successors(chunk);
            Predicate<RowChange> hasSuccessor = parent -> reaction(parent) != Reaction.RESTRICT
                    && succeeded.contains(
                            reference.referenced().key(parent.old().values()));
            List<RowChange> checked = chunk.stream()
                    .filter(parent -> needsCheck(parent) && (reference.derives() || !hasSuccessor.test(parent)))
                    .toList();
            forEachChild(
                    checked, reference.derives() ? RowLockRequest.CHANGE : RowLockRequest.KEEP_KEY, (child, parent) -> {
                        if (!hasSuccessor.test(parent)) {
                            throw stillReferenced(parent);
                        }
                        strays.replace(child);
                    });
            if (WriteFootprints.hasSnapshot(execution)) {
                refuseUnseen(chunk.stream()
                        .filter(parent -> reference.derives() || !hasSuccessor.test(parent))
                        .toList());
            }
        });
        return strays;
    }

    private boolean needsCheck(RowChange parent) {
        return isLeftBehind(parent) && reaction(parent) != Reaction.CASCADE && reaction(parent) != Reaction.SET_NULL;
    }

    /** The old keys that other rows have by now. */
    private Set<String> successors(List<RowChange> chunk) {
        Set<String> keys = new HashSet<>();
        new RowFinder(reference.parent(), execution)
                .keysOnly()
                .search(
                        reference.referenced(),
                        chunk.stream()
                                .filter(this::needsCheck)
                                .map(parent -> parent.old().values())
                                .toList(),
                        null,
                        row -> keys.add(reference.referenced().key(row.values())));
        return keys;
    }

    /** A child that was committed after the snapshot can be neither left nor changed. */
    private void refuseUnseen(List<RowChange> chunk) {
        SupersededRows departures = SupersededRows.of(execution);
        Family family = family(chunk);
        finder.afresh(() -> finder.keysOnly().latest().search(reference.columns(), family.probes(), null, child -> {
            RowChange parent =
                    requireNonNull(family.parents().get(reference.columns().key(child.values())));
            if (!departures.include(table, child)) {
                throw losesKey(parent) && !reaction(parent).changesRows()
                        ? stillReferenced(parent)
                        : RetryLimit.overtaken(table);
            }
        }));
    }

    private interface Response {
        void add(RowChangeBuffer changes, StoredRow child, RowChange parent);
    }

    /** All children are found before any is changed, so that one whose key is shifted is not found a second time. */
    private RowChangeBuffer react(Predicate<RowChange> chosen, Response response) {
        RowChangeBuffer changes = newChanges();
        parents.forEachChunk(
                chosen,
                chunk -> forEachChild(
                        chunk, RowLockRequest.REMOVE, (child, parent) -> response.add(changes, child, parent)));
        return changes;
    }

    private RowChangeBuffer newChanges() {
        return new RowChangeBuffer(table, reference.columns().columns(), Optional.empty(), execution);
    }

    /** Some parents by their children's key, and a row of the child's shape for each. */
    private record Family(Map<String, RowChange> parents, List<@Nullable Object[]> probes) {}

    private Family family(List<RowChange> chunk) {
        Family family = new Family(new HashMap<>(), new ArrayList<>());
        for (RowChange parent : chunk) {
            var probe = reference.toChild(parent.old().values(), execution.clock());
            if (probe != null) {
                family.parents().put(reference.columns().key(probe), parent);
                family.probes().add(probe);
            }
        }
        if (!family.probes().isEmpty()) {
            table.restrictions()
                    .check(
                            Occasion.CHILD_SEARCH,
                            RelationOperation.UPDATE,
                            reference.columns().columns());
        }
        return family;
    }

    /** Hands on each child once all are locked. A child that cannot be found again may have moved, so the search is repeated. */
    private void forEachChild(List<RowChange> chunk, RowLockRequest locking, BiConsumer<StoredRow, RowChange> sink) {
        Family family = family(chunk);
        for (RetryLimit attempts = new RetryLimit(); !family.probes().isEmpty(); attempts.next(table)) {
            try (RowBuffer found = new RowBuffer(execution.workspace());
                    RowBuffer locked = new RowBuffer(execution.workspace())) {
                finder.afresh(() ->
                        finder.search(reference.columns(), family.probes(), null, child -> found.add(child.values())));
                RowChunks.forEach(found, table, rows -> lock(rows, locking, locked));
                if (locked.size() == found.size()) {
                    locked.read().drain(flat -> {
                        StoredRow child = requireNonNull(table.unflatten(flat, 0));
                        RowChange parent =
                                family.parents().get(reference.columns().key(child.values()));
                        if (parent != null) {
                            sink.accept(child, parent);
                        }
                    });
                    return;
                }
            }
        }
    }

    private void lock(List<@Nullable Object[]> rows, RowLockRequest locking, RowBuffer locked) {
        for (StoredRow child : finder.lock(rows, table.columns(), locking)) {
            if (child != null) {
                @Nullable Object[] flat = new Object[table.flatWidth()];
                table.flatten(child, flat, 0);
                locked.add(flat);
            }
        }
    }

    private SqlError stillReferenced(RowChange parent) {
        table.restrictions()
                .check(
                        Occasion.CHILD_FOUND,
                        RelationOperation.UPDATE,
                        reference.columns().columns());
        table.restrictions().checkViolation(reference.columns().columns(), execution);
        return ConstraintViolations.stillReferenced(
                        table.name().name(),
                        reference.name(),
                        reference.referenced().describe(parent.old().values()),
                        reference.parent().name().name())
                .with(ErrorField.SCHEMA, table.name().schema());
    }
}

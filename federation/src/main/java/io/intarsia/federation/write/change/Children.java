package io.intarsia.federation.write.change;

import io.intarsia.error.ConstraintViolations;
import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.write.table.Attempts;
import io.intarsia.federation.write.table.Chunks;
import io.intarsia.federation.write.table.Footprints;
import io.intarsia.federation.write.table.Locking;
import io.intarsia.federation.write.table.Reference;
import io.intarsia.federation.write.table.Restrictions.Occasion;
import io.intarsia.federation.write.table.RowFinder;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.StoredTable;
import io.intarsia.rewriter.algebra.ForeignKey.Reaction;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.Operation;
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
final class Children {
    private final Reference reference;
    private final Changes parents;
    private final Execution execution;
    private final StoredTable table;
    private final RowFinder finder;

    Children(Reference reference, Changes parents, Execution execution) {
        this.reference = reference;
        this.parents = parents;
        this.execution = execution;
        this.table = reference.child();
        this.finder = new RowFinder(table, execution);
    }

    private boolean losesKey(Change parent) {
        return parent.loses(reference.referenced());
    }

    private Reaction reaction(Change parent) {
        return parent.after() == null ? reference.onDelete() : reference.onUpdate();
    }

    /** Whether the children are taken out before their parent, and put back after it. */
    private boolean isCarried(Change parent) {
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
    private boolean isInTheWay(Change parent) {
        if (!reference.atSomeSite() || isCarried(parent)) {
            return false;
        }
        return parent.moves()
                || (losesKey(parent)
                        && reaction(parent).changesRows()
                        && !(parent.after() == null ? reference.sitesHandleDelete() : reference.sitesHandleUpdate()));
    }

    private boolean isLeftBehind(Change parent) {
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
                        Locking.REMOVE));
        if (Parents.isKeptByName(reference)) {
            parents.forEachChunk(
                    parent -> losesKey(parent) || isCarried(parent),
                    chunk -> parentFinder.lockNames(
                            reference.referenced(),
                            chunk.stream().map(Change::old).toList()));
        }
    }

    /** The changes of the children that go along with their parents. */
    Changes carried() {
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
    Changes releasing() {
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
    Changes doomed(Predicate<StoredRow> isNew) {
        return react(parent -> isInTheWay(parent) && deletesChildren(parent), (changes, child, parent) -> {
            if (isNew.test(child)) {
                changes.delete(child);
            }
        });
    }

    private boolean deletesChildren(Change parent) {
        return parent.after() == null && reference.onDelete() == Reaction.CASCADE;
    }

    Reference reference() {
        return reference;
    }

    /** What CASCADE, SET NULL and SET DEFAULT call for once the parents' changes are written. */
    Changes cascading() {
        return react(parent -> isLeftBehind(parent) && reaction(parent).changesRows(), this::act);
    }

    private void act(Changes changes, StoredRow child, Change parent) {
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

    private @Nullable Object[] withKeyOf(Change parent, StoredRow child) {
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
    Changes check() {
        Changes strays = newChanges();
        parents.forEachChunk(parent -> isLeftBehind(parent) || isCarried(parent), chunk -> {
            Set<String> succeeded = successors(chunk);
            Predicate<Change> hasSuccessor = parent -> reaction(parent) != Reaction.RESTRICT
                    && succeeded.contains(
                            reference.referenced().key(parent.old().values()));
            List<Change> checked = chunk.stream()
                    .filter(parent -> needsCheck(parent) && (reference.derives() || !hasSuccessor.test(parent)))
                    .toList();
            forEachChild(checked, reference.derives() ? Locking.CHANGE : Locking.KEEP_KEY, (child, parent) -> {
                if (!hasSuccessor.test(parent)) {
                    throw stillReferenced(parent);
                }
                strays.replace(child);
            });
            if (Footprints.hasSnapshot(execution)) {
                refuseUnseen(chunk.stream()
                        .filter(parent -> reference.derives() || !hasSuccessor.test(parent))
                        .toList());
            }
        });
        return strays;
    }

    private boolean needsCheck(Change parent) {
        return isLeftBehind(parent) && reaction(parent) != Reaction.CASCADE && reaction(parent) != Reaction.SET_NULL;
    }

    /** The old keys that other rows have by now. */
    private Set<String> successors(List<Change> chunk) {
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
    private void refuseUnseen(List<Change> chunk) {
        Departures departures = Departures.of(execution);
        Family family = family(chunk);
        finder.afresh(() -> finder.keysOnly().latest().search(reference.columns(), family.probes(), null, child -> {
            Change parent =
                    requireNonNull(family.parents().get(reference.columns().key(child.values())));
            if (!departures.include(table, child)) {
                throw losesKey(parent) && !reaction(parent).changesRows()
                        ? stillReferenced(parent)
                        : Attempts.overtaken(table);
            }
        }));
    }

    private interface Response {
        void add(Changes changes, StoredRow child, Change parent);
    }

    /** All children are found before any is changed, so that one whose key is shifted is not found a second time. */
    private Changes react(Predicate<Change> chosen, Response response) {
        Changes changes = newChanges();
        parents.forEachChunk(
                chosen,
                chunk -> forEachChild(chunk, Locking.REMOVE, (child, parent) -> response.add(changes, child, parent)));
        return changes;
    }

    private Changes newChanges() {
        return new Changes(table, reference.columns().columns(), Optional.empty(), execution);
    }

    /** Some parents by their children's key, and a row of the child's shape for each. */
    private record Family(Map<String, Change> parents, List<@Nullable Object[]> probes) {}

    private Family family(List<Change> chunk) {
        Family family = new Family(new HashMap<>(), new ArrayList<>());
        for (Change parent : chunk) {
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
                            Operation.UPDATE,
                            reference.columns().columns());
        }
        return family;
    }

    /** Hands on each child once all are locked. A child that cannot be found again may have moved, so the search is repeated. */
    private void forEachChild(List<Change> chunk, Locking locking, BiConsumer<StoredRow, Change> sink) {
        Family family = family(chunk);
        for (Attempts attempts = new Attempts(); !family.probes().isEmpty(); attempts.next(table)) {
            try (RowBuffer found = new RowBuffer(execution.workspace());
                    RowBuffer locked = new RowBuffer(execution.workspace())) {
                finder.afresh(() ->
                        finder.search(reference.columns(), family.probes(), null, child -> found.add(child.values())));
                Chunks.forEach(found, table, rows -> lock(rows, locking, locked));
                if (locked.size() == found.size()) {
                    locked.read().drain(flat -> {
                        StoredRow child = requireNonNull(table.unflatten(flat, 0));
                        Change parent = family.parents().get(reference.columns().key(child.values()));
                        if (parent != null) {
                            sink.accept(child, parent);
                        }
                    });
                    return;
                }
            }
        }
    }

    private void lock(List<@Nullable Object[]> rows, Locking locking, RowBuffer locked) {
        for (StoredRow child : finder.lock(rows, table.columns(), locking)) {
            if (child != null) {
                @Nullable Object[] flat = new Object[table.flatWidth()];
                table.flatten(child, flat, 0);
                locked.add(flat);
            }
        }
    }

    private SqlError stillReferenced(Change parent) {
        table.restrictions()
                .check(
                        Occasion.CHILD_FOUND,
                        Operation.UPDATE,
                        reference.columns().columns());
        table.restrictions().checkViolation(reference.columns().columns(), execution);
        return ConstraintViolations.stillReferenced(table.name(), reference.name(), reference.referenced().describe(parent.old().values()), reference.parent().name());
    }
}

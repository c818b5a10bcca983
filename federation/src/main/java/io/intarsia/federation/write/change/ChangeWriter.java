package io.intarsia.federation.write.change;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.write.table.ReadBackWriter;
import io.intarsia.federation.write.table.Restrictions;
import io.intarsia.federation.write.table.RowWriter;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.StoredTable;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.Operation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes the changes of one statement, and then all that follows from them.
 *
 * <p>Rows leave their fragments before any row is updated or arrives, so that a key can pass from one row to another.
 * Rows that go along with a parent leave before it and arrive after it, which is the order that a site's own foreign
 * keys allow.
 */
public final class ChangeWriter {
    /**
     * Changes whose rows have left their old fragments, and those of the rows that go along with them.
     *
     * @param cascaded whether the sites give the rows that stay their parent's new key, before the driver comes to them
     */
    private record Detached(Changes changes, boolean cascaded, List<Detached> carried) {}

    private final Execution execution;
    private final UniqueKeys uniqueKeys;
    private final List<Changes> written = new ArrayList<>();

    private final Map<StoredTable, Change> orphans = new LinkedHashMap<>();
    private int checkedForTwins;

    public ChangeWriter(Execution execution) {
        this.execution = execution;
        this.uniqueKeys = new UniqueKeys(execution);
    }

    public void write(Changes changes) {
        if (changes.size() > 0) {
            attach(detach(changes, false));
        }
    }

    /** Checks the keys of all that is written so far. */
    public void checkKeys() {
        while (checkedForTwins < written.size()) {
            uniqueKeys.check(written.get(checkedForTwins++));
        }
    }

    /** Ends the statement: runs the cascades, and theirs in turn, and then checks the foreign keys in both directions. */
    public void finish() {
        for (int cascaded = 0, checked = 0; checked < written.size(); ) {
            checkKeys();
            refuseOrphans();
            if (cascaded < written.size()) {
                children(written.get(cascaded++)).forEach(children -> write(children.cascading()));
            } else {
                Changes changes = written.get(checked++);
                children(changes).forEach(children -> write(children.check()));
                new Parents(execution).check(changes);
            }
        }
    }

    /** PostgreSQL tests foreign keys last, so a missing owner is reported only if no key is taken. */
    private void refuseOrphans() {
        orphans.forEach((table, orphan) -> {
            uniqueKeys.checkUnwritten(table, orphan);
            throw new Parents(execution)
                    .violation(table.derivation().orElseThrow(), orphan.fresh().values());
        });
    }

    private List<Children> children(Changes changes) {
        return changes.hasOldRows()
                ? changes.table().incoming().stream()
                        .filter(reference -> changes.hasDepartures() || changes.maySet(reference.referenced()))
                        .map(reference -> new Children(reference, changes, execution))
                        .toList()
                : List.of();
    }

    private Detached detach(Changes unplaced, boolean cascaded) {
        Changes changes = unplaced.placed(orphan -> orphans.putIfAbsent(unplaced.table(), orphan));
        prepare(changes);
        clearTheWay(changes);
        List<Detached> carried = new ArrayList<>();
        for (Children children : children(changes)) {
            Changes along = children.carried();
            if (along.size() > 0) {
                // A row that this statement has written may be among them, and once moved would pass for its own twin.
                checkKeys();
                carried.add(detach(along, children.reference().enforcedBySites()));
            }
        }
        remove(changes);
        return new Detached(changes, cascaded, carried);
    }

    private void prepare(Changes changes) {
        Restrictions restrictions = changes.table().restrictions();
        for (Operation operation : Operation.ON_ROWS) {
            if (changes.has(operation)) {
                restrictions.checkStatement(operation, changes.written());
            }
        }
        if (changes.moves()) {
            restrictions.check(Restrictions.Occasion.MOVE, Operation.UPDATE);
        }
        uniqueKeys.claim(changes);
        Departures.record(changes, execution);
        children(changes).forEach(Children::keepOutNewcomers);
    }

    /**
     * Does what the sites' own foreign keys would do, where the driver must know of it. Rows may refer to each other in
     * a circle, and to delete one sets off the site's cascade; so all are found, each once, before any is deleted.
     */
    private void clearTheWay(Changes changes) {
        if (children(changes).stream()
                .noneMatch(children -> children.reference().atSomeSite())) {
            return;
        }
        KeySet doomed = new KeySet(execution.workspace().spillDirectory());
        changes.forEachChunk(
                change -> change.after() == null,
                chunk -> chunk.forEach(change -> doomed.add(changes.table().qualifiedNameOf(change.old()))));
        List<Changes> levels = new ArrayList<>(List.of(changes));
        for (int level = 0; level < levels.size(); level++) {
            for (Children children : children(levels.get(level))) {
                write(children.releasing());
                StoredTable table = children.reference().child();
                Changes deletions =
                        children.doomed(child -> table.isKeyless() || doomed.add(table.qualifiedNameOf(child)));
                if (deletions.size() > 0) {
                    prepare(deletions);
                    levels.add(deletions);
                }
            }
        }
        for (int level = levels.size() - 1; level > 0; level--) {
            remove(levels.get(level));
            written.add(levels.get(level));
        }
    }

    private void remove(Changes changes) {
        if (changes.hasDepartures()) {
            RowWriter writer = writer(changes);
            changes.forEachChunk(
                    change -> change.after() == null || change.moves(),
                    chunk -> writer.delete(onlyIn(chunk, Change::before, Change::after)));
        }
    }

    private void attach(Detached detached) {
        Changes changes = detached.changes();
        changes.demand().ifPresentOrElse(demand -> storeReadingBack(detached, demand), () -> store(detached));
        written.add(changes);
        detached.carried().forEach(this::attach);
    }

    /** In the statement's order, so that RETURNING keeps it. Neighbours that go to the same fragments travel together. */
    private void storeReadingBack(Detached detached, ReadBackWriter.Demand demand) {
        Changes changes = detached.changes();
        ReadBackWriter writer = new ReadBackWriter(changes.table(), demand, execution);
        changes.forEachChunk(change -> change.after() != null, chunk -> {
            for (int start = 0, end; start < chunk.size(); start = end) {
                Change first = chunk.get(start);
                end = start + 1;
                if (first.before() != null) {
                    writer.update(detached.cascaded() ? first.fresh() : first.old(), first.fresh(), changes.written());
                    continue;
                }
                while (end < chunk.size()
                        && chunk.get(end).before() == null
                        && chunk.get(end)
                                .fresh()
                                .fragments()
                                .equals(first.fresh().fragments())) {
                    end++;
                }
                writer.insert(
                        chunk.subList(start, end).stream().map(Change::fresh).toList());
            }
        });
    }

    private void store(Detached detached) {
        Changes changes = detached.changes();
        RowWriter writer = writer(changes);
        if (changes.hasOldRows()) {
            List<TableColumn> columns = changes.written();
            changes.forEachChunk(
                    change -> change.before() != null && change.after() != null,
                    chunk -> writer.update(staying(chunk, detached.cascaded()), columns));
        }
        if (changes.hasArrivals()) {
            changes.forEachChunk(
                    change -> change.before() == null || change.moves(),
                    chunk -> writer.insert(onlyIn(chunk, Change::after, Change::before)));
        }
    }

    private RowWriter writer(Changes changes) {
        return new RowWriter(changes.table(), execution);
    }

    /** One side's rows, by the fragments in which the other side does not lie. */
    private static Map<Fragment, List<@Nullable Object[]>> onlyIn(
            List<Change> chunk,
            Function<Change, @Nullable StoredRow> side,
            Function<Change, @Nullable StoredRow> otherSide) {
        Map<Fragment, List<@Nullable Object[]>> rows = new LinkedHashMap<>();
        for (Change change : chunk) {
            StoredRow row = requireNonNull(side.apply(change));
            StoredRow other = otherSide.apply(change);
            for (Fragment fragment : row.distinctFragments()) {
                if (other == null || !other.fragments().contains(fragment)) {
                    rows.computeIfAbsent(fragment, absent -> new ArrayList<>()).add(row.values());
                }
            }
        }
        return rows;
    }

    private static Map<Fragment, List<RowWriter.Replacement>> staying(List<Change> chunk, boolean cascaded) {
        Map<Fragment, List<RowWriter.Replacement>> rows = new LinkedHashMap<>();
        for (Change change : chunk) {
            for (Fragment fragment : change.old().distinctFragments()) {
                if (change.fresh().fragments().contains(fragment)) {
                    rows.computeIfAbsent(fragment, absent -> new ArrayList<>())
                            .add(new RowWriter.Replacement(
                                    (cascaded ? change.fresh() : change.old()).values(),
                                    change.fresh().values()));
                }
            }
        }
        return rows;
    }
}

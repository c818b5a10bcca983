package io.intarsia.federation.write.change;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.write.table.ReadBackWriter;
import io.intarsia.federation.write.table.RowWriter;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteRestrictions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.RelationOperation;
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
public final class RowChangeWriter {
    /**
     * Changes whose rows have left their old fragments, and those of the rows that go along with them.
     *
     * @param cascaded whether the sites give the rows that stay their parent's new key, before the driver comes to them
     */
    private record Detached(RowChangeBuffer changes, boolean cascaded, List<Detached> carried) {}

    private final StatementExecution execution;
    private final UniqueKeyChecker uniqueKeys;
    private final List<RowChangeBuffer> written = new ArrayList<>();

    private final Map<WritableTable, RowChange> orphans = new LinkedHashMap<>();
    private int checkedForTwins;

    public RowChangeWriter(StatementExecution execution) {
        this.execution = execution;
        this.uniqueKeys = new UniqueKeyChecker(execution);
    }

    public void write(RowChangeBuffer changes) {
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
                RowChangeBuffer changes = written.get(checked++);
                children(changes).forEach(children -> write(children.check()));
                new ForeignKeyChecker(execution).check(changes);
            }
        }
    }

    /** PostgreSQL tests foreign keys last, so a missing owner is reported only if no key is taken. */
    private void refuseOrphans() {
        orphans.forEach((table, orphan) -> {
            uniqueKeys.checkUnwritten(table, orphan);
            throw new ForeignKeyChecker(execution)
                    .violation(table.derivation().orElseThrow(), orphan.fresh().values());
        });
    }

    private List<ReferentialActions> children(RowChangeBuffer changes) {
        return changes.hasOldRows()
                ? changes.table().incoming().stream()
                        .filter(reference -> changes.hasDepartures() || changes.maySet(reference.referenced()))
                        .map(reference -> new ReferentialActions(reference, changes, execution))
                        .toList()
                : List.of();
    }

    private Detached detach(RowChangeBuffer unplaced, boolean cascaded) {
        RowChangeBuffer changes = unplaced.placed(orphan -> orphans.putIfAbsent(unplaced.table(), orphan));
        prepare(changes);
        clearTheWay(changes);
        List<Detached> carried = new ArrayList<>();
        for (ReferentialActions children : children(changes)) {
            RowChangeBuffer along = children.carried();
            if (along.size() > 0) {
                // A row that this statement has written may be among them, and once moved would pass for its own twin.
                checkKeys();
                carried.add(detach(along, children.reference().enforcedBySites()));
            }
        }
        remove(changes);
        return new Detached(changes, cascaded, carried);
    }

    private void prepare(RowChangeBuffer changes) {
        WriteRestrictions restrictions = changes.table().restrictions();
        for (RelationOperation operation : RelationOperation.ON_ROWS) {
            if (changes.has(operation)) {
                restrictions.checkStatement(operation, changes.written());
            }
        }
        if (changes.moves()) {
            restrictions.check(WriteRestrictions.Occasion.MOVE, RelationOperation.UPDATE);
        }
        uniqueKeys.claim(changes);
        SupersededRows.record(changes, execution);
        children(changes).forEach(ReferentialActions::keepOutNewcomers);
    }

    /**
     * Does what the sites' own foreign keys would do, where the driver must know of it. Rows may refer to each other in
     * a circle, and to delete one sets off the site's cascade; so all are found, each once, before any is deleted.
     */
    private void clearTheWay(RowChangeBuffer changes) {
        if (children(changes).stream()
                .noneMatch(children -> children.reference().atSomeSite())) {
            return;
        }
        KeyDigestSet doomed = new KeyDigestSet(execution.workspace().spillDirectory());
        changes.forEachChunk(
                change -> change.after() == null,
                chunk -> chunk.forEach(change -> doomed.add(changes.table().qualifiedNameOf(change.old()))));
        List<RowChangeBuffer> levels = new ArrayList<>(List.of(changes));
        for (int level = 0; level < levels.size(); level++) {
            for (ReferentialActions children : children(levels.get(level))) {
                write(children.releasing());
                WritableTable table = children.reference().child();
                RowChangeBuffer deletions =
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

    private void remove(RowChangeBuffer changes) {
        if (changes.hasDepartures()) {
            RowWriter writer = writer(changes);
            changes.forEachChunk(
                    change -> change.after() == null || change.moves(),
                    chunk -> writer.delete(onlyIn(chunk, RowChange::before, RowChange::after)));
        }
    }

    private void attach(Detached detached) {
        RowChangeBuffer changes = detached.changes();
        changes.demand().ifPresentOrElse(demand -> storeReadingBack(detached, demand), () -> store(detached));
        written.add(changes);
        detached.carried().forEach(this::attach);
    }

    /** In the statement's order, so that RETURNING keeps it. Neighbours that go to the same fragments travel together. */
    private void storeReadingBack(Detached detached, ReadBackWriter.Demand demand) {
        RowChangeBuffer changes = detached.changes();
        ReadBackWriter writer = new ReadBackWriter(changes.table(), demand, execution);
        changes.forEachChunk(change -> change.after() != null, chunk -> {
            for (int start = 0, end; start < chunk.size(); start = end) {
                RowChange first = chunk.get(start);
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
                        chunk.subList(start, end).stream().map(RowChange::fresh).toList());
            }
        });
    }

    private void store(Detached detached) {
        RowChangeBuffer changes = detached.changes();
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
                    chunk -> writer.insert(onlyIn(chunk, RowChange::after, RowChange::before)));
        }
    }

    private RowWriter writer(RowChangeBuffer changes) {
        return new RowWriter(changes.table(), execution);
    }

    /** One side's rows, by the fragments in which the other side does not lie. */
    private static Map<Fragment, List<@Nullable Object[]>> onlyIn(
            List<RowChange> chunk,
            Function<RowChange, @Nullable StoredRow> side,
            Function<RowChange, @Nullable StoredRow> otherSide) {
        Map<Fragment, List<@Nullable Object[]>> rows = new LinkedHashMap<>();
        for (RowChange change : chunk) {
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

    private static Map<Fragment, List<RowWriter.Replacement>> staying(List<RowChange> chunk, boolean cascaded) {
        Map<Fragment, List<RowWriter.Replacement>> rows = new LinkedHashMap<>();
        for (RowChange change : chunk) {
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

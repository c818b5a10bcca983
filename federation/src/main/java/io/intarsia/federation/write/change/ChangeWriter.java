package io.intarsia.federation.write.change;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlState;
import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.write.table.Lazy;
import io.intarsia.federation.write.table.Reference;
import io.intarsia.federation.write.table.RowWriter;
import io.intarsia.federation.write.table.StoredRow;
import io.intarsia.federation.write.table.StoredTable;
import io.intarsia.rewriter.schema.Fragment;
import io.intarsia.rewriter.schema.TableColumn;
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
    /** Changes whose rows have left their old fragments, and those of the rows that go along with them. */
    private record Detached(Changes changes, List<Detached> carried) {}

    private static final int DEEPEST_CLEARING = 200;

    private final Execution execution;
    private final UniqueKeys uniqueKeys;
    private final List<Changes> written = new ArrayList<>();
    private final Lazy<KeySet> doomed;
    private int checkedForTwins;
    private int depth;

    public ChangeWriter(Execution execution) {
        this.execution = execution;
        this.uniqueKeys = new UniqueKeys(execution);
        this.doomed = new Lazy<>(() -> new KeySet(execution.workspace().spillDirectory()));
    }

    public void write(Changes changes) {
        if (changes.size() > 0) {
            attach(detach(changes));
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
            if (cascaded < written.size()) {
                children(written.get(cascaded++)).forEach(children -> write(children.cascading()));
            } else {
                Changes changes = written.get(checked++);
                children(changes).forEach(children -> write(children.check()));
                new Parents(execution).check(changes);
            }
        }
    }

    private List<Children> children(Changes changes) {
        return changes.hasOldRows()
                ? changes.table().incoming().stream()
                        .map(reference -> new Children(reference, changes, execution))
                        .toList()
                : List.of();
    }

    private Detached detach(Changes unplaced) {
        Changes changes = unplaced.placed();
        uniqueKeys.claim(changes);
        Departures.record(changes, execution);
        children(changes).forEach(Children::keepOutNewcomers);
        List<Detached> carried = new ArrayList<>();
        if (changes.hasOldRows()) {
            for (Reference reference : changes.table().incoming()) {
                Children children = new Children(reference, changes, execution);
                clear(reference, changes, children);
                Changes along = children.carried();
                if (along.size() > 0) {
                    carried.add(detach(along));
                }
            }
            changes.forEachChunk(
                    change -> change.after() == null || change.moves(),
                    chunk -> writer(changes).delete(onlyIn(chunk, Change::before, Change::after)));
        }
        return new Detached(changes, carried);
    }

    /** Rows may refer to each other in a circle, so each row that is being deleted is noted, and deleted only once. */
    private void clear(Reference reference, Changes changes, Children children) {
        if (!reference.enforcedBySites()) {
            return;
        }
        if (!reference.sitesHandleDelete()) {
            changes.forEachChunk(
                    change -> change.after() == null,
                    chunk -> chunk.forEach(change -> doom(changes.table(), change.old())));
        }
        if (++depth > DEEPEST_CLEARING) {
            throw SqlState.STATEMENT_TOO_COMPLEX.error("the cascade of foreign key \"" + reference.name()
                    + "\" is more than " + DEEPEST_CLEARING + " levels deep; delete the deepest rows first");
        }
        write(children.clearing(
                child -> doom(reference.child(), child) || reference.child().isKeyless()));
        depth--;
    }

    private boolean doom(StoredTable table, StoredRow row) {
        return doomed.get().add(table.name() + '\0' + table.nameOf(row));
    }

    private void attach(Detached detached) {
        Changes changes = detached.changes();
        RowWriter writer = writer(changes);
        if (changes.hasOldRows()) {
            List<TableColumn> columns = changes.written();
            changes.forEachChunk(
                    change -> change.before() != null && change.after() != null,
                    chunk -> writer.update(staying(chunk), columns));
        }
        changes.forEachChunk(
                change -> change.before() == null || change.moves(),
                chunk -> writer.insert(onlyIn(chunk, Change::after, Change::before)));
        written.add(changes);
        detached.carried().forEach(this::attach);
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

    private static Map<Fragment, List<RowWriter.Replacement>> staying(List<Change> chunk) {
        Map<Fragment, List<RowWriter.Replacement>> rows = new LinkedHashMap<>();
        for (Change change : chunk) {
            for (Fragment fragment : change.old().distinctFragments()) {
                if (change.fresh().fragments().contains(fragment)) {
                    rows.computeIfAbsent(fragment, absent -> new ArrayList<>())
                            .add(new RowWriter.Replacement(
                                    change.old().values(), change.fresh().values()));
                }
            }
        }
        return rows;
    }
}

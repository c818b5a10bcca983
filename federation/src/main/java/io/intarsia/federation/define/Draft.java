package io.intarsia.federation.define;

import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.Holdings;
import io.intarsia.federation.catalog.Note;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.SiteCatalog;
import io.intarsia.federation.catalog.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The schema as one transaction has changed it so far: its own notes and readings, laid over the committed schema. */
final class Draft {
    private sealed interface Change {
        Holdings applyTo(Holdings holdings);
    }

    private record Locked(String name) implements Change {
        @Override
        public Holdings applyTo(Holdings holdings) {
            return holdings;
        }
    }

    private record Noted(Note note) implements Change {
        @Override
        public Holdings applyTo(Holdings holdings) {
            return holdings.overriddenBy(List.of(note));
        }
    }

    private record Reading(String site, List<PhysicalName> names, SiteCatalog catalog) implements Change {
        @Override
        public Holdings applyTo(Holdings holdings) {
            return holdings.with(site, names, catalog);
        }
    }

    private final Catalog catalog;
    private final List<Change> changes = new ArrayList<>();
    private Snapshot committed;
    private Snapshot schema;

    Draft(Catalog catalog) {
        this.catalog = catalog;
        this.committed = catalog.current();
        this.schema = committed;
    }

    /** Takes in what other transactions have committed meanwhile. */
    void catchUp(Snapshot latest) {
        if (!latest.equals(committed)) {
            committed = latest;
            replay();
        }
    }

    Snapshot schema() {
        return schema;
    }

    /** The schema as it would be with one more note. */
    Snapshot supposing(Note note) {
        return catalog.snapshot(schema.definitions().holdings().overriddenBy(List.of(note)));
    }

    void note(Note note) {
        add(new Noted(note));
    }

    void read(String site, List<PhysicalName> names, SiteCatalog reading) {
        add(new Reading(site, names, reading));
    }

    /** Whether the lock on a name is new to the transaction. */
    boolean lock(String name) {
        return !changes.contains(new Locked(name)) && changes.add(new Locked(name));
    }

    /** The last note on each subject. */
    Collection<Note> notes() {
        Map<Note.Subject, Note> notes = new LinkedHashMap<>();
        for (Change change : changes) {
            if (change instanceof Noted noted) {
                notes.put(noted.note().subject(), noted.note());
            }
        }
        return notes.values();
    }

    int size() {
        return changes.size();
    }

    void truncate(int size) {
        changes.subList(size, changes.size()).clear();
        replay();
    }

    private void add(Change change) {
        changes.add(change);
        schema = catalog.snapshot(change.applyTo(schema.definitions().holdings()));
    }

    private void replay() {
        Holdings holdings = committed.definitions().holdings();
        for (Change change : changes) {
            holdings = change.applyTo(holdings);
        }
        schema = changes.isEmpty() ? committed : catalog.snapshot(holdings);
    }
}

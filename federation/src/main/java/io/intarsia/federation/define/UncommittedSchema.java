package io.intarsia.federation.define;

import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogState;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.SiteCatalog;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The schema as one transaction has changed it so far: its own notes and readings, laid over the committed schema. */
final class UncommittedSchema {
    private sealed interface Change {
        CatalogState applyTo(CatalogState catalogState);
    }

    private record Locked(SchemaTableName name) implements Change {
        @Override
        public CatalogState applyTo(CatalogState catalogState) {
            return catalogState;
        }
    }

    private record Noted(CatalogEntry note) implements Change {
        @Override
        public CatalogState applyTo(CatalogState catalogState) {
            return catalogState.overriddenBy(List.of(note));
        }
    }

    private record Reading(String site, List<PhysicalName> names, SiteCatalog catalog) implements Change {
        @Override
        public CatalogState applyTo(CatalogState catalogState) {
            return catalogState.with(site, names, catalog);
        }
    }

    private final Catalog catalog;
    private final List<Change> changes = new ArrayList<>();
    private SchemaSnapshot committed;
    private SchemaSnapshot schema;

    UncommittedSchema(Catalog catalog) {
        this.catalog = catalog;
        this.committed = catalog.current();
        this.schema = committed;
    }

    /** Takes in what other transactions have committed meanwhile. */
    void catchUp(SchemaSnapshot latest) {
        if (!latest.equals(committed)) {
            committed = latest;
            replay();
        }
    }

    SchemaSnapshot schema() {
        return schema;
    }

    /** The schema as it would be with one more note. */
    SchemaSnapshot supposing(CatalogEntry note) {
        return catalog.snapshot(schema.definitions().catalogState().overriddenBy(List.of(note)));
    }

    void note(CatalogEntry note) {
        add(new Noted(note));
    }

    void read(String site, List<PhysicalName> names, SiteCatalog reading) {
        add(new Reading(site, names, reading));
    }

    /** Whether the lock on a name is new to the transaction. */
    boolean lock(SchemaTableName name) {
        return !changes.contains(new Locked(name)) && changes.add(new Locked(name));
    }

    /** The last note on each subject. */
    Collection<CatalogEntry> notes() {
        Map<CatalogEntry.Subject, CatalogEntry> notes = new LinkedHashMap<>();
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
        schema = catalog.snapshot(change.applyTo(schema.definitions().catalogState()));
    }

    private void replay() {
        CatalogState catalogState = committed.definitions().catalogState();
        for (Change change : changes) {
            catalogState = change.applyTo(catalogState);
        }
        schema = changes.isEmpty() ? committed : catalog.snapshot(catalogState);
    }
}

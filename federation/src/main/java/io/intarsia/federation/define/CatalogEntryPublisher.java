package io.intarsia.federation.define;

import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryComment;
import io.intarsia.federation.catalog.CatalogEntryStore;
import io.intarsia.federation.catalog.MergedTable;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.StoredTable;
import io.intarsia.federation.connector.ConnectorDdl;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.isolation.StatementScope;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Writes a transaction's notes, as its last work before the commit. */
final class CatalogEntryPublisher {
    private final Transaction transaction;
    private final DdlJournal journal;
    private final SchemaDefinitions definitions;
    private final Site defaultSite;
    private final Map<SchemaTableName, CatalogEntry> finalNotes = new HashMap<>();
    private final List<DdlStep> remarks = new ArrayList<>();

    CatalogEntryPublisher(
            Transaction transaction, DdlJournal journal, SchemaDefinitions definitions, Site defaultSite) {
        this.transaction = transaction;
        this.journal = journal;
        this.definitions = definitions;
        this.defaultSite = defaultSite;
    }

    void write(Collection<CatalogEntry> drafted) {
        if (drafted.isEmpty()) {
            return;
        }
        List<CatalogEntry> notes = drafted.stream().map(this::toCommit).toList();
        try (StatementScope ignored = transaction.beginStatement(StatementFootprint.NONE, Map.of())) {
            DdlStep.runAll(transaction, remarks);
            transaction
                    .branch(defaultSite.name())
                    .run(StatementIntent.WRITE, connection -> CatalogEntryStore.write(defaultSite, connection, notes));
        }
    }

    /** What replaces the committed notes once their tables are settled. */
    Map<SchemaTableName, CatalogEntry> finalNotes() {
        return finalNotes;
    }

    /** A note that its table can do without is kept only for as long as the copies may disagree. */
    private CatalogEntry toCommit(CatalogEntry note) {
        SchemaTableName name = note.subject().name();
        Optional<MergedTable> table =
                note.subject().kind() == CatalogEntry.Kind.TABLE ? definitions.table(name) : Optional.empty();
        if (table.isEmpty()) {
            return note;
        } else if (CatalogEntryPolicy.of(definitions, table.get())) {
            entryComment(
                    table.get(),
                    place -> true,
                    Optional.of(CatalogEntryComment.comment(
                            table.get().definition(), CatalogEntryPolicy.referrers(definitions, name))));
            return note;
        }
        entryComment(
                table.get(),
                place -> place.stored().flatMap(StoredTable::entryComment).isPresent(),
                table.get().definition().comment());
        CatalogEntry empty = CatalogEntry.revised(CatalogEntry.Kind.TABLE, name, Optional.empty());
        if (!journal.isUnsettled(name)) {
            return empty;
        }
        finalNotes.put(name, empty);
        return note;
    }

    private void entryComment(MergedTable table, Predicate<PhysicalTable> chosen, Optional<String> comment) {
        for (PhysicalTable place : table.places()) {
            if (!place.site().equals(defaultSite.name()) && chosen.test(place)) {

                ConnectorDdl ddl = place.connector().ddl();
                DdlStep step = new DdlStep(
                        place.site(),
                        ddl.tables().comment(place.sqlName(), comment),
                        DdlStep.Timing.AFTER_COMMIT,
                        Optional.empty());
                if (ddl.isTransactional()) {
                    remarks.add(step);
                } else {
                    journal.afterCommit(table.definition().name(), step);
                }
            }
        }
    }
}

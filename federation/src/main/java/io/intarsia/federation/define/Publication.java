package io.intarsia.federation.define;

import io.intarsia.federation.catalog.Assembled;
import io.intarsia.federation.catalog.Definitions;
import io.intarsia.federation.catalog.Note;
import io.intarsia.federation.catalog.NoteStore;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.catalog.Remark;
import io.intarsia.federation.catalog.StoredTable;
import io.intarsia.federation.connector.ConnectorDdl;
import io.intarsia.xa.isolation.Footprint;
import io.intarsia.xa.isolation.StatementScope;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Intent;
import io.intarsia.xa.transaction.Transaction;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Writes a transaction's notes, as its last work before the commit. */
final class Publication {
    private final Transaction transaction;
    private final Journal journal;
    private final Definitions definitions;
    private final Site defaultSite;
    private final Map<String, Note> finalNotes = new HashMap<>();
    private final List<Step> remarks = new ArrayList<>();

    Publication(Transaction transaction, Journal journal, Definitions definitions, Site defaultSite) {
        this.transaction = transaction;
        this.journal = journal;
        this.definitions = definitions;
        this.defaultSite = defaultSite;
    }

    void write(Collection<Note> drafted) {
        if (drafted.isEmpty()) {
            return;
        }
        List<Note> notes = drafted.stream().map(this::toCommit).toList();
        try (StatementScope ignored = transaction.beginStatement(Footprint.NONE, Map.of())) {
            Step.runAll(transaction, remarks);
            transaction
                    .branch(defaultSite.name())
                    .run(Intent.WRITE, connection -> NoteStore.write(defaultSite, connection, notes));
        }
    }

    /** What replaces the committed notes once their tables are settled. */
    Map<String, Note> finalNotes() {
        return finalNotes;
    }

    /** A note that its table can do without is kept only for as long as the copies may disagree. */
    private Note toCommit(Note note) {
        String name = note.subject().name();
        Optional<Assembled> table =
                note.subject().kind() == Note.Kind.TABLE ? definitions.table(name) : Optional.empty();
        if (table.isEmpty()) {
            return note;
        } else if (NoteNeed.of(definitions, table.get())) {
            remark(
                    table.get(),
                    place -> true,
                    Optional.of(Remark.comment(table.get().definition(), NoteNeed.referrers(definitions, name))));
            return note;
        }
        remark(
                table.get(),
                place -> place.stored().flatMap(StoredTable::remark).isPresent(),
                table.get().definition().comment());
        Note empty = Note.revised(Note.Kind.TABLE, name, Optional.empty());
        if (!journal.isUnsettled(name)) {
            return empty;
        }
        finalNotes.put(name, empty);
        return note;
    }

    private void remark(Assembled table, Predicate<Place> chosen, Optional<String> comment) {
        for (Place place : table.places()) {
            if (!place.site().equals(defaultSite.name()) && chosen.test(place)) {

                ConnectorDdl ddl = place.connector().ddl();
                Step step = new Step(
                        place.site(),
                        ddl.tables().comment(place.sqlName(), comment),
                        Step.Timing.AFTER_COMMIT,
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

package io.intarsia.federation.define;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Note;
import io.intarsia.federation.catalog.NoteTexts;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.catalog.Placement;
import io.intarsia.federation.connector.AutoCommitDdl;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.ConnectorDdl;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.xa.isolation.Footprint;
import io.intarsia.xa.transaction.Intent;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Changes all copies of a table, and the transaction's definition of it. */
final class Copies {
    private final Work work;

    Copies(Work work) {
        this.work = work;
    }

    /** Gives a table a new definition that no copy needs to hear of. */
    void redefine(TableDefinition after) {
        change(after, copy -> {});
    }

    /** Gives a table a new definition, which must suit the file, and has each copy follow. */
    void change(TableDefinition after, Consumer<CopySql> action) {
        verify(after);
        apply(after, action);
        work.note(Note.Kind.TABLE, after.name(), Optional.of(NoteTexts.of(after)));
    }

    /** The same in two parts. Between them the copies need not agree with any definition, and are not read. */
    void changeInTwoParts(TableDefinition after, Consumer<CopySql> first, Runnable between, Consumer<CopySql> second) {
        verify(after);
        run(after, first);
        between.run();
        change(after, second);
    }

    private void verify(TableDefinition after) {
        if (work.definitions().locations().isListed(after.name())) {
            work.draft()
                    .supposing(Note.revised(Note.Kind.TABLE, after.name(), Optional.of(NoteTexts.of(after))))
                    .verify(after.name());
        }
    }

    /** Gives the table that a new foreign key refers to a note, if it must now say that the key exists. */
    void noteReferenced(ForeignKey key) {
        if (NoteNeed.referrers(work.definitions(), key.referencedTable()).contains(key.table())) {
            redefine(work.table(key.referencedTable()));
        }
    }

    /** Has each copy do something that leaves no table of this name. */
    void remove(TableDefinition table, Consumer<CopySql> action) {
        apply(table, action);
        work.note(Note.Kind.TABLE, table.name(), Optional.empty());
    }

    private void apply(TableDefinition table, Consumer<CopySql> action) {
        if (run(table, action)) {
            work.readCopies(table.name());
        }
    }

    /** Returns whether any copy has changed. */
    private boolean run(TableDefinition table, Consumer<CopySql> action) {
        List<Place> places = work.definitions().places(table.name());
        Placement placement = new Placement(work.definitions().locations().table(table.name()), table);
        List<Step> inTransaction = new ArrayList<>();
        List<CopySql> autoCommitted = new ArrayList<>();
        for (Place place : places) {
            List<String> held = placement.columns(place.fragment());
            ConnectorDdl ddl = place.connector().ddl();
            CopySql copy = ddl.copy(work.schema(), place, table, held);
            action.accept(copy);
            if (ddl.isTransactional()) {
                inTransaction.addAll(copy.steps());
            } else {
                autoCommitted.add(copy);
            }
        }
        List<List<Step>> early = schedule(table.name(), autoCommitted);
        if (!autoCommitted.isEmpty()
                || places.stream()
                        .anyMatch(
                                place -> !place.site().equals(work.defaultSite().name()))) {
            unsettle(table.name());
        }
        // What fails within the transaction is undone for free, so it goes first.
        work.define(inTransaction);
        early.forEach(round -> work.journal().run(table.name(), round));
        return !inTransaction.isEmpty() || !early.isEmpty();
    }

    /** Records what the table was before this transaction, for all who read its copies while they disagree. */
    void unsettle(String table) {
        if (!work.journal().isUnsettled(table)) {
            work.requireNotes();
            Optional<String> before =
                    work.definitions().tableIfReadable(table).map(found -> NoteTexts.of(found.definition()));
            long revision = work.catalog().current().definitions().holdings().revision(table);
            work.journal().unsettle(new Note(new Note.Subject(Note.Kind.UNSETTLED, table), revision, before));
        }
    }

    /** Puts off the steps that can or must wait for the commit, and gives the others in rounds of one step a copy. */
    private List<List<Step>> schedule(String table, List<CopySql> autoCommitted) {
        List<List<Step>> rounds = new ArrayList<>();
        Map<String, Set<String>> written = new HashMap<>();
        for (CopySql copy : autoCommitted) {
            Place place = copy.place;
            int round = 0;
            for (Step step : copy.steps()) {
                if (step.timing() == Step.Timing.NEVER) {
                    work.journal().cancel(table, step.site(), step.sql());
                } else if (step.timing() == Step.Timing.AFTER_COMMIT) {
                    work.journal().afterCommit(table, step);
                } else if (written.computeIfAbsent(place.site(), this::writtenTables)
                        .contains(place.sqlName())) {
                    requireDeferrable(place, step);
                    work.journal().afterCommit(table, step);
                } else {
                    if (round == rounds.size()) {
                        rounds.add(new ArrayList<>());
                    }
                    rounds.get(round++).add(step);
                }
            }
        }
        return rounds;
    }

    private void requireDeferrable(Place place, Step step) {
        if (step.timing() == Step.Timing.NOW || (step.timing() == Step.Timing.BEFORE_NEXT_STATEMENT && !work.alone())) {
            throw SqlState.ACTIVE_SQL_TRANSACTION.error(
                    place
                            + " cannot be altered by a transaction that has written to it, because its site would commit those writes; commit them first");
        }
    }

    private Set<String> writtenTables(String site) {
        AutoCommitDdl ddl = Connector.of(work.site(site)).ddl().autoCommit().orElseThrow();
        return work.atSites(
                Footprint.NONE, () -> work.transaction().branch(site).run(Intent.READ, ddl::writtenTables));
    }

    /** Keeps others from writing to the table at the sites that can lock it, and says whether it has a row anywhere. */
    boolean lockAndFindRows(String table) {
        List<Place> places = work.definitions().places(table).stream()
                .filter(place -> place.stored().isPresent())
                .toList();
        work.define(places.stream()
                .flatMap(place -> place
                        .connector()
                        .ddl()
                        .tables()
                        .lockAgainstWriters(place.sqlName())
                        .map(sql -> new Step(place.site(), sql, Step.Timing.NOW, Optional.empty()))
                        .stream())
                .toList());
        return hasRows(places);
    }

    boolean hasRows(List<Place> places) {
        return work.atSites(
                        Footprint.NONE,
                        () -> SiteThreads.atOnce(
                                places,
                                Place::site,
                                place -> work.transaction().branch(place.site()).run(Intent.READ, connection -> {
                                    try (Statement statement = connection.createStatement();
                                            ResultSet rows = statement.executeQuery(
                                                    "select 1 from " + place.sqlName() + " fetch first 1 row only")) {
                                        return rows.next();
                                    }
                                })))
                .contains(true);
    }
}

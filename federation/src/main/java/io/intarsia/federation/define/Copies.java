package io.intarsia.federation.define;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Note;
import io.intarsia.federation.catalog.NoteTexts;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.catalog.Placement;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.ForeignKey;
import io.intarsia.xa.isolation.Footprint;
import io.intarsia.xa.transaction.Intent;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Changes all copies of a table, and the transaction's definition of it. */
final class Copies {
    private static final String LOCKED_TABLES = """
            SELECT '"' || REPLACE(TABLE_SCHEMA, '"', '""') || '"."' || REPLACE(TABLE_NAME, '"', '""') || '"'
            FROM INFORMATION_SCHEMA.LOCKS WHERE SESSION_ID = SESSION_ID()""";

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
        List<CopySql> atH2 = new ArrayList<>();
        for (Place place : places) {
            List<String> held = placement.columns(place.fragment());
            CopySql copy = CopySql.of(work.schema(), place, table, held);
            action.accept(copy);
            if (place.atH2()) {
                atH2.add(copy);
            } else {
                inTransaction.addAll(copy.steps());
            }
        }
        List<List<Step>> early = schedule(table.name(), atH2);
        if (places.stream()
                .anyMatch(place ->
                        place.atH2() || !place.site().equals(work.defaultSite().name()))) {
            unsettle(table.name());
        }
        // What PostgreSQL refuses is undone for free, so it goes first.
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
    private List<List<Step>> schedule(String table, List<CopySql> atH2) {
        List<List<Step>> rounds = new ArrayList<>();
        Map<String, Set<String>> written = new HashMap<>();
        for (CopySql copy : atH2) {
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
                            + " cannot be altered by a transaction that has written to it, because H2 would commit those writes; commit them first");
        }
    }

    private Set<String> writtenTables(String site) {
        return work.atSites(
                Footprint.NONE,
                () -> work.transaction().branch(site).run(Intent.READ, connection -> {
                    Set<String> tables = new HashSet<>();
                    try (Statement statement = connection.createStatement();
                            ResultSet rows = statement.executeQuery(LOCKED_TABLES)) {
                        while (rows.next()) {
                            tables.add(rows.getString(1));
                        }
                    }
                    return tables;
                }));
    }

    /** Keeps others from writing to the table at PostgreSQL sites, and says whether it has a row anywhere. */
    boolean lockAndFindRows(String table) {
        List<Place> places = work.definitions().places(table).stream()
                .filter(place -> place.stored().isPresent())
                .toList();
        work.define(places.stream()
                .filter(place -> !place.atH2())
                .map(place -> new Step(
                        place.site(),
                        "lock table " + place.sqlName() + " in share row exclusive mode",
                        Step.Timing.NOW,
                        Optional.empty()))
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

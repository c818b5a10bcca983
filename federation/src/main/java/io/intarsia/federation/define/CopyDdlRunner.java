package io.intarsia.federation.define;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryFormat;
import io.intarsia.federation.catalog.ColumnPlacement;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.connector.AutoCommitDdl;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.ConnectorDdl;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.transaction.StatementIntent;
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
final class CopyDdlRunner {
    private final DdlContext context;

    CopyDdlRunner(DdlContext context) {
        this.context = context;
    }

    /** Gives a table a new definition that no copy needs to hear of. */
    void redefine(TableDefinition after) {
        change(after, copy -> {});
    }

    /** Gives a table a new definition, which must suit the file, and has each copy follow. */
    void change(TableDefinition after, Consumer<CopyDdlBuilder> action) {
        verify(after);
        apply(after, action);
        context.note(CatalogEntry.Kind.TABLE, after.name(), Optional.of(CatalogEntryFormat.of(after)));
    }

    /** The same in two parts. Between them the copies need not agree with any definition, and are not read. */
    void changeInTwoParts(
            TableDefinition after, Consumer<CopyDdlBuilder> first, Runnable between, Consumer<CopyDdlBuilder> second) {
        verify(after);
        run(after, first);
        between.run();
        change(after, second);
    }

    private void verify(TableDefinition after) {
        if (context.definitions().locations().isListed(after.name())) {
            context.draft()
                    .supposing(CatalogEntry.revised(
                            CatalogEntry.Kind.TABLE, after.name(), Optional.of(CatalogEntryFormat.of(after))))
                    .verify(after.name());
        }
    }

    /** Gives the table that a new foreign key refers to a note, if it must now say that the key exists. */
    void noteReferenced(ForeignKey key) {
        if (CatalogEntryPolicy.referrers(context.definitions(), key.referencedTable())
                .contains(key.table())) {
            redefine(context.table(key.referencedTable()));
        }
    }

    /** Has each copy do something that leaves no table of this name. */
    void remove(TableDefinition table, Consumer<CopyDdlBuilder> action) {
        apply(table, action);
        context.note(CatalogEntry.Kind.TABLE, table.name(), Optional.empty());
    }

    private void apply(TableDefinition table, Consumer<CopyDdlBuilder> action) {
        if (run(table, action)) {
            context.readCopies(table.name());
        }
    }

    /** Returns whether any copy has changed. */
    private boolean run(TableDefinition table, Consumer<CopyDdlBuilder> action) {
        List<PhysicalTable> places = context.definitions().places(table.name());
        ColumnPlacement placement =
                new ColumnPlacement(context.definitions().locations().table(table.name()), table);
        List<DdlStep> inTransaction = new ArrayList<>();
        List<CopyDdlBuilder> autoCommitted = new ArrayList<>();
        for (PhysicalTable place : places) {
            List<String> held = placement.columns(place.fragment());
            ConnectorDdl ddl = place.connector().ddl();
            CopyDdlBuilder copy = ddl.copy(context.schema(), place, table, held);
            action.accept(copy);
            if (ddl.isTransactional()) {
                inTransaction.addAll(copy.steps());
            } else {
                autoCommitted.add(copy);
            }
        }
        List<List<DdlStep>> early = schedule(table.name(), autoCommitted);
        if (!autoCommitted.isEmpty()
                || places.stream()
                        .anyMatch(place ->
                                !place.site().equals(context.defaultSite().name()))) {
            unsettle(table.name());
        }
        // What fails within the transaction is undone for free, so it goes first.
        context.define(inTransaction);
        early.forEach(round -> context.journal().run(table.name(), round));
        return !inTransaction.isEmpty() || !early.isEmpty();
    }

    /** Records what the table was before this transaction, for all who read its copies while they disagree. */
    void unsettle(SchemaTableName table) {
        if (!context.journal().isUnsettled(table)) {
            context.requireNotes();
            Optional<String> before = context.definitions()
                    .tableIfReadable(table)
                    .map(found -> CatalogEntryFormat.of(found.definition()));
            long revision =
                    context.catalog().current().definitions().catalogState().revision(table);
            context.journal()
                    .unsettle(new CatalogEntry(
                            new CatalogEntry.Subject(CatalogEntry.Kind.UNSETTLED, table), revision, before));
        }
    }

    /** Puts off the steps that can or must wait for the commit, and gives the others in rounds of one step a copy. */
    private List<List<DdlStep>> schedule(SchemaTableName table, List<CopyDdlBuilder> autoCommitted) {
        List<List<DdlStep>> rounds = new ArrayList<>();
        Map<String, Set<String>> written = new HashMap<>();
        for (CopyDdlBuilder copy : autoCommitted) {
            PhysicalTable place = copy.place;
            int round = 0;
            for (DdlStep step : copy.steps()) {
                if (step.timing() == DdlStep.Timing.NEVER) {
                    context.journal().cancel(table, step.site(), step.sql());
                } else if (step.timing() == DdlStep.Timing.AFTER_COMMIT) {
                    context.journal().afterCommit(table, step);
                } else if (written.computeIfAbsent(place.site(), this::writtenTables)
                        .contains(place.sqlName())) {
                    requireDeferrable(place, step);
                    context.journal().afterCommit(table, step);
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

    private void requireDeferrable(PhysicalTable place, DdlStep step) {
        if (step.timing() == DdlStep.Timing.NOW
                || (step.timing() == DdlStep.Timing.BEFORE_NEXT_STATEMENT && !context.alone())) {
            throw SqlState.ACTIVE_SQL_TRANSACTION.error(
                    place
                            + " cannot be altered by a transaction that has written to it, because its site would commit those writes; commit them first");
        }
    }

    private Set<String> writtenTables(String site) {
        AutoCommitDdl ddl = Connector.of(context.site(site)).ddl().autoCommit().orElseThrow();
        return context.atSites(
                StatementFootprint.NONE,
                () -> context.transaction().branch(site).run(StatementIntent.READ, ddl::writtenTables));
    }

    /** Keeps others from writing to the table at the sites that can lock it, and says whether it has a row anywhere. */
    boolean lockAndFindRows(SchemaTableName table) {
        List<PhysicalTable> places = context.definitions().places(table).stream()
                .filter(place -> place.stored().isPresent())
                .toList();
        context.define(places.stream()
                .flatMap(place -> place
                        .connector()
                        .ddl()
                        .tables()
                        .lockAgainstWriters(place.sqlName())
                        .map(sql -> new DdlStep(place.site(), sql, DdlStep.Timing.NOW, Optional.empty()))
                        .stream())
                .toList());
        return hasRows(places);
    }

    boolean hasRows(List<PhysicalTable> places) {
        return context.atSites(
                        StatementFootprint.NONE,
                        () -> SiteThreads.atOnce(
                                places,
                                PhysicalTable::site,
                                place -> context.transaction()
                                        .branch(place.site())
                                        .run(StatementIntent.READ, connection -> {
                                            try (Statement statement = connection.createStatement();
                                                    ResultSet rows = statement.executeQuery("select 1 from "
                                                            + place.sqlName() + " fetch first 1 row only")) {
                                                return rows.next();
                                            }
                                        })))
                .contains(true);
    }
}

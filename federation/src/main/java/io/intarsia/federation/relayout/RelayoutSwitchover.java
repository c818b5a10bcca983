package io.intarsia.federation.relayout;

import io.intarsia.config.Layout;
import io.intarsia.config.TableLayout;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryComment;
import io.intarsia.federation.catalog.CatalogEntryFormat;
import io.intarsia.federation.catalog.CatalogLoader;
import io.intarsia.federation.catalog.FormerLayouts;
import io.intarsia.federation.catalog.MergedTable;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.connector.TableDdl;
import io.intarsia.federation.define.CopyDdlScripts;
import io.intarsia.federation.relayout.RelayoutJournal.Phase;
import io.intarsia.federation.sequence.Sequences;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.transaction.Sites;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out the notes and the steps by which the verified copies replace the old ones. */
final class RelayoutSwitchover {
    private final RelayoutPlan layouts;
    private final Sites sites;
    private final SchemaDefinitions old;

    RelayoutSwitchover(RelayoutPlan layouts, Sites sites) {
        this.layouts = layouts;
        this.sites = sites;
        this.old = layouts.before().definitions();
    }

    /**
     * The moved tables, and those that lose something of their own at the sites with them: a foreign key to one, or a
     * default that draws from one's sequence. A table that one refers to must learn that the driver now enforces that.
     */
    private List<TableDefinition> affected() {
        Set<SchemaTableName> moved =
                layouts.moves().stream().map(TableMove::name).collect(Collectors.toSet());
        Set<SchemaTableName> referenced = layouts.moves().stream()
                .flatMap(move -> move.definition().foreignKeys().stream())
                .map(ForeignKey::referencedTable)
                .collect(Collectors.toSet());
        Set<SchemaTableName> sequences = standIns().map(Sequence::name).collect(Collectors.toSet());
        return old.tables().stream()
                .filter(table -> !table.view())
                .map(MergedTable::definition)
                .filter(table -> moved.contains(table.name())
                        || referenced.contains(table.name())
                        || table.foreignKeys().stream().anyMatch(key -> moved.contains(key.referencedTable()))
                        || table.columns().stream()
                                .anyMatch(column -> column.sequence()
                                        .filter(sequences::contains)
                                        .isPresent()))
                .toList();
    }

    /** The sequences that exist only by the old copies' serials and identities. */
    private Stream<Sequence> standIns() {
        return layouts.moves().stream()
                .flatMap(move -> old.table(move.name()).orElseThrow().sequences().stream())
                .flatMap(sequence -> Stream.ofNullable(old.sequences().get(sequence.name())))
                .filter(sequence ->
                        sequence.first().isEmpty() && sequence.owner().isPresent());
    }

    List<CatalogEntry> notes(Layout from) {
        List<CatalogEntry> notes = new ArrayList<>();
        affected()
                .forEach(table -> notes.add(CatalogEntry.revised(
                        CatalogEntry.Kind.TABLE, table.name(), Optional.of(CatalogEntryFormat.of(table)))));
        RelayoutStaging.enums(layouts)
                .forEach(type -> notes.add(CatalogEntry.revised(
                        CatalogEntry.Kind.TYPE,
                        SchemaTableName.inPublic(type.name()),
                        Optional.of(CatalogEntryFormat.ofLabels(type.labels())))));
        try (Sequences counters = new Sequences(sites, from.defaultSite())) {
            standIns().forEach(sequence -> {
                OptionalLong next = OptionalLong.of(counters.next(sequence, layouts.before()));
                Sequence own = new Sequence(
                        sequence.name(),
                        UUID.randomUUID().toString(),
                        sequence.options(),
                        next,
                        sequence.owner(),
                        Optional.empty());
                notes.add(CatalogEntry.revised(
                        CatalogEntry.Kind.SEQUENCE, own.name(), Optional.of(CatalogEntryFormat.of(own))));
            });
        }
        for (TableMove move : layouts.moves()) {
            TableLayout left = from.tables()
                    .getOrDefault(move.name().name(), old.locations().table(move.name()));
            notes.add(FormerLayouts.retire(
                    old.catalogState(),
                    left,
                    layouts.after().definitions().locations().table(move.name())));
        }
        return notes;
    }

    List<RelayoutJournal.Step> steps() {
        List<RelayoutJournal.Step> steps = new ArrayList<>();
        for (TableMove move : layouts.moves()) {
            // CASCADE takes the sites' own foreign keys and the views that the driver has taken over.
            move.dropped()
                    .forEach(place -> steps.add(new RelayoutJournal.Step(
                            Phase.DROPPING, place.site(), "DROP TABLE IF EXISTS " + place.sqlName() + " CASCADE")));
            move.built().forEach(place -> install(move, place, steps));
        }
        for (TableDefinition table : affected()) {
            List<SchemaTableName> referrers = old.referencesTo(table.name()).stream()
                    .map(ForeignKey::table)
                    .distinct()
                    .toList();
            layouts.after().definitions().places(table.name()).stream()
                    .filter(place ->
                            !place.site().equals(old.locations().layout().defaultSite()))
                    .forEach(place -> steps.add(new RelayoutJournal.Step(
                            Phase.TIDYING,
                            place.site(),
                            place.connector()
                                    .ddl()
                                    .tables()
                                    .comment(
                                            place.sqlName(),
                                            Optional.of(CatalogEntryComment.comment(table, referrers))))));
        }
        return steps;
    }

    private void install(TableMove move, PhysicalTable target, List<RelayoutJournal.Step> steps) {
        PhysicalTable staged = RelayoutStaging.placeFor(target);
        PhysicalName name = staged.location().name();
        PhysicalTable created = new PhysicalTable(
                staged.location(),
                staged.connector(),
                staged.traits(),
                CatalogLoader.read(sites.site(target.site()), List.of(name)).find(name),
                Optional.empty());
        TableDdl ddl = target.connector().ddl().tables();
        steps.add(
                new RelayoutJournal.Step(Phase.RENAMING, target.site(), ddl.renameIfExists(staged.sqlName(), target)));
        Stream.concat(
                        CopyDdlScripts.renameObjects(layouts.after(), created, target, move.definition()).stream(),
                        Stream.of(ddl.analyze(target.sqlName())))
                .forEach(sql -> steps.add(new RelayoutJournal.Step(Phase.TIDYING, target.site(), sql)));
    }
}

package io.intarsia.federation.relayout;

import io.intarsia.config.Layout;
import io.intarsia.config.TableLayout;
import io.intarsia.federation.catalog.Assembled;
import io.intarsia.federation.catalog.Definitions;
import io.intarsia.federation.catalog.FormerLayouts;
import io.intarsia.federation.catalog.Note;
import io.intarsia.federation.catalog.NoteTexts;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.catalog.Remark;
import io.intarsia.federation.catalog.Survey;
import io.intarsia.federation.connector.TableDdl;
import io.intarsia.federation.define.SiteScripts;
import io.intarsia.federation.relayout.Logbook.Phase;
import io.intarsia.federation.sequence.Sequences;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.parse.SqlText;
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
final class Switchover {
    private final Comparison layouts;
    private final Sites sites;
    private final Definitions old;

    Switchover(Comparison layouts, Sites sites) {
        this.layouts = layouts;
        this.sites = sites;
        this.old = layouts.before().definitions();
    }

    /**
     * The moved tables, and those that lose something of their own at the sites with them: a foreign key to one, or a
     * default that draws from one's sequence. A table that one refers to must learn that the driver now enforces that.
     */
    private List<TableDefinition> affected() {
        Set<String> moved = layouts.moves().stream().map(Move::name).collect(Collectors.toSet());
        Set<String> referenced = layouts.moves().stream()
                .flatMap(move -> move.definition().foreignKeys().stream())
                .map(ForeignKey::referencedTable)
                .collect(Collectors.toSet());
        Set<String> sequences = standIns().map(Sequence::name).collect(Collectors.toSet());
        return old.tables().stream()
                .filter(table -> !table.view())
                .map(Assembled::definition)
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

    List<Note> notes(Layout from) {
        List<Note> notes = new ArrayList<>();
        affected()
                .forEach(table ->
                        notes.add(Note.revised(Note.Kind.TABLE, table.name(), Optional.of(NoteTexts.of(table)))));
        Staging.enums(layouts)
                .forEach(type -> notes.add(
                        Note.revised(Note.Kind.TYPE, type.name(), Optional.of(NoteTexts.ofLabels(type.labels())))));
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
                notes.add(Note.revised(Note.Kind.SEQUENCE, own.name(), Optional.of(NoteTexts.of(own))));
            });
        }
        for (Move move : layouts.moves()) {
            TableLayout left =
                    from.tables().getOrDefault(move.name(), old.locations().table(move.name()));
            notes.add(FormerLayouts.retire(
                    old.holdings(),
                    left,
                    layouts.after().definitions().locations().table(move.name())));
        }
        return notes;
    }

    List<Logbook.Step> steps() {
        List<Logbook.Step> steps = new ArrayList<>();
        for (Move move : layouts.moves()) {
            // CASCADE takes the sites' own foreign keys and the views that the driver has taken over.
            move.dropped()
                    .forEach(place -> steps.add(new Logbook.Step(
                            Phase.DROPPING, place.site(), "DROP TABLE IF EXISTS " + place.sqlName() + " CASCADE")));
            move.built().forEach(place -> install(move, place, steps));
        }
        for (TableDefinition table : affected()) {
            List<String> referrers = old.referencesTo(table.name()).stream()
                    .map(ForeignKey::table)
                    .distinct()
                    .toList();
            layouts.after().definitions().places(table.name()).stream()
                    .filter(place ->
                            !place.site().equals(old.locations().layout().defaultSite()))
                    .forEach(place -> steps.add(new Logbook.Step(
                            Phase.TIDYING,
                            place.site(),
                            place.connector()
                                    .ddl()
                                    .tables()
                                    .comment(place.sqlName(), Optional.of(Remark.comment(table, referrers))))));
        }
        return steps;
    }

    private void install(Move move, Place target, List<Logbook.Step> steps) {
        Place staged = Staging.placeFor(target);
        PhysicalName name = staged.location().name();
        Place created = new Place(
                staged.location(),
                staged.connector(), staged.traits(),
                Survey.read(sites.site(target.site()), List.of(name)).find(name),
                Optional.empty());
        TableDdl ddl = target.connector().ddl().tables();
        steps.add(new Logbook.Step(Phase.RENAMING, target.site(), ddl.renameIfExists(staged.sqlName(), target)));
        Stream.concat(
                        SiteScripts.renameObjects(layouts.after(), created, target, move.definition()).stream(),
                        Stream.of(ddl.analyze(target.sqlName())))
                .forEach(sql -> steps.add(new Logbook.Step(Phase.TIDYING, target.site(), sql)));
    }
}

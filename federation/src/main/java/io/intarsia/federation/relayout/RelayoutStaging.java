package io.intarsia.federation.relayout;

import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogState;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.TableLocations;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.define.CopyDdlScripts;
import io.intarsia.federation.rows.RowSizes;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds the new copies under names of their own, beside the old ones. */
final class RelayoutStaging {
    private static final int BATCH_ROWS = 10_000;
    private static final long BATCH_BYTES = 8 << 20;

    private final RelayoutPlan layouts;
    private final Sites sites;
    private final TablePropertyTransfer carryOver;
    private final Relayout.Progress progress;

    RelayoutStaging(RelayoutPlan layouts, Sites sites, TablePropertyTransfer carryOver, Relayout.Progress progress) {
        this.carryOver = carryOver;
        this.layouts = layouts;
        this.sites = sites;
        this.progress = progress;
    }

    /** Where a copy is built. The name is the same in every run, so that a later one finds what an earlier one left. */
    static PhysicalTable placeFor(PhysicalTable target) {
        TableLocations.Location location = target.location();
        UUID id = UUID.nameUUIDFromBytes(target.address().toString().getBytes(StandardCharsets.UTF_8));
        PhysicalName name = new PhysicalName(
                target.site(),
                location.name().schema(),
                "intarsia_new_" + Long.toHexString(id.getLeastSignificantBits()));
        return new PhysicalTable(
                new TableLocations.Location(location.table(), location.fragment(), name),
                target.connector(),
                target.traits(),
                Optional.empty(),
                Optional.empty());
    }

    Set<RelayoutJournal.Staged> tables() {
        return layouts.moves().stream()
                .flatMap(move -> move.built().stream())
                .map(RelayoutStaging::placeFor)
                .map(place -> new RelayoutJournal.Staged(place.site(), place.sqlName()))
                .collect(Collectors.toSet());
    }

    /** Builds the fragments that the journal does not have yet, and enters each. */
    void build(RelayoutJournal start, Site home) {
        createEnums();
        RelayoutJournal journal = start;
        for (TableMove move : layouts.moves()) {
            Map<Fragment, List<PhysicalTable>> copies = move.built().stream()
                    .collect(Collectors.groupingBy(
                            place -> TableMove.fragment(move.to(), place),
                            LinkedHashMap::new,
                            Collectors.mapping(RelayoutStaging::placeFor, Collectors.toList())));
            for (Map.Entry<Fragment, List<PhysicalTable>> entry : copies.entrySet()) {
                if (!journal.loaded().contains(entry.getKey().name())) {
                    entry.getValue().forEach(place -> create(move, entry.getKey(), place));
                    load(move, entry.getKey(), entry.getValue());
                    journal = journal.withLoaded(entry.getKey().name()).save(home, List.of());
                }
            }
        }
    }

    /** Any site with enums may be sent a value of one that a moved table has. */
    static List<SqlType> enums(RelayoutPlan layouts) {
        CatalogState catalogState = layouts.before().definitions().catalogState();
        Set<String> used = layouts.moves().stream()
                .flatMap(move -> move.to().columns().stream())
                .map(column -> Types.elementOf(column.type()).name())
                .collect(Collectors.toSet());
        return layouts.before().types().stream()
                .filter(type -> used.contains(type.name())
                        || catalogState
                                .note(CatalogEntry.Kind.TYPE, SchemaTableName.inPublic(type.name()))
                                .isPresent())
                .toList();
    }

    private void createEnums() {
        layouts.before().definitions().catalogState().sites().forEach((name, catalog) -> {
            Site site = sites.site(name);
            Connector.of(site)
                    .ddl()
                    .types()
                    .ifPresent(ddl -> enums(layouts).stream()
                            .filter(type -> !catalog.types().containsKey(type.name()))
                            .forEach(type -> CopyDdlScripts.commit(site, ddl.createEnum(type.name(), type.labels()))));
        });
    }

    private void create(TableMove move, Fragment fragment, PhysicalTable place) {
        Site site = sites.site(place.site());
        CopyDdlScripts.commit(site, "DROP TABLE IF EXISTS " + place.sqlName());
        CopyDdlScripts.createCopy(layouts.after(), place, move.definition(), TableMove.names(fragment.columns()))
                .forEach(sql -> CopyDdlScripts.commit(site, sql));
        // The creator's default privileges may give others more than the old copies did.
        site.aside(connection -> place.traits().properties().read(connection, place.sqlName())).grants().stream()
                .map(grant -> grant.grantee().map(place.traits()::quote).orElse("PUBLIC"))
                .distinct()
                .forEach(grantee ->
                        CopyDdlScripts.commit(site, "REVOKE ALL ON " + place.sqlName() + " FROM " + grantee));
        carryOver.grants(place).forEach(sql -> CopyDdlScripts.commit(site, sql));
    }

    private void load(TableMove move, Fragment fragment, List<PhysicalTable> places) {
        List<CopyLoader> targets = places.stream()
                .map(place -> new CopyLoader(sites, place, fragment.columns()))
                .toList();
        Batch batch = new Batch("copying " + fragment.name(), targets);
        new OldLayoutReader(layouts, sites).of(move, fragment, batch::add);
        batch.flush();
    }

    private final class Batch {
        private final String task;
        private final List<CopyLoader> targets;
        private final List<@Nullable Object[]> rows = new ArrayList<>();
        private long bytes;
        private long written;

        Batch(String task, List<CopyLoader> targets) {
            this.task = task;
            this.targets = targets;
        }

        void add(@Nullable Object[] row) {
            rows.add(row);
            bytes += RowSizes.of(row);
            if (rows.size() >= BATCH_ROWS || bytes >= BATCH_BYTES) {
                flush();
            }
        }

        void flush() {
            SiteThreads.atOnce(targets, CopyLoader::site, target -> target.insert(rows));
            written += rows.size();
            rows.clear();
            bytes = 0;
            progress.advance(task, written);
        }
    }
}

package io.intarsia.federation.layout;

import io.intarsia.config.Layout;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryLine;
import io.intarsia.federation.catalog.CatalogEntryStore;
import io.intarsia.federation.catalog.CatalogState;
import io.intarsia.federation.catalog.TableLocations;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One federation's {@link LayoutRecord}s in {@code intarsia_catalog}. The default site has them all, so that running
 * processes notice a change. Each other site has those of its own tables, so that they outlast a change of the default site.
 *
 * <p>They are notes of the kind RETIRED under names that no table can have. The first release fails on a kind that it does
 * not know, but skips these lines.
 */
final class LayoutRecordStore {
    private final Layout layout;
    private final Sites sites;
    private final String prefix;

    /** The notes of each site that has answered, by table; the site's label is under the empty name. */
    private final Map<String, Map<SchemaTableName, CatalogEntry>> bySite = new ConcurrentHashMap<>();

    private final Map<String, LayoutRecord> parsed = new HashMap<>();
    private Map<SchemaTableName, LayoutRecord> newest = Map.of();
    private SiteLabels labels;

    LayoutRecordStore(Layout layout, Sites sites) {
        this.layout = layout;
        this.sites = sites;
        this.prefix = "the layout that federation "
                + UUID.nameUUIDFromBytes(layout.name().getBytes(StandardCharsets.UTF_8)) + " records: ";
        this.labels = new SiteLabels(layout.sites().keySet(), Map.of(), Set.of());
    }

    /** Takes the default site's notes from the catalog, and reads the other sites' if those show a change. */
    void catchUp(CatalogState catalogState) {
        String home = layout.defaultSite();
        Map<SchemaTableName, CatalogEntry> atHome = ours(catalogState.notes().values());
        boolean changed = catalogState.sites().containsKey(home) && !atHome.equals(bySite.put(home, atHome));
        List<Site> asked = sites.all().stream()
                .filter(site -> !site.name().equals(home) && site.isUp())
                .filter(site -> changed || !bySite.containsKey(site.name()))
                .toList();
        if (SiteThreads.atOnce(asked, Site::name, this::read).contains(true) || changed) {
            index();
        }
    }

    private boolean read(Site site) {
        try {
            bySite.put(site.name(), ours(CatalogEntryStore.read(site).values()));
            return true;
        } catch (SqlError failure) {
            // The default site has every record, so a site that is down or keeps its own to itself can be done without.
            if (!Catalog.isOutage(failure) && !failure.is(SqlState.INSUFFICIENT_PRIVILEGE)) {
                throw failure;
            }
            return false;
        }
    }

    private Map<SchemaTableName, CatalogEntry> ours(Collection<CatalogEntry> notes) {
        return notes.stream()
                .filter(note -> note.subject().name().name().startsWith(prefix)
                        && note.text().isPresent())
                .collect(Collectors.toMap(
                        note -> TableLocations.nameOf(
                                note.subject().name().name().substring(prefix.length())),
                        note -> note));
    }

    private void index() {
        Map<String, String> stored = new HashMap<>();
        Map<SchemaTableName, LayoutRecord> found = new TreeMap<>();
        Map<String, LayoutRecord> texts = new HashMap<>(parsed);
        parsed.clear();
        // Of two records of one generation, which two first writers may leave, the default site's counts.
        Stream.concat(Stream.of(layout.defaultSite()), layout.sites().keySet().stream())
                .distinct()
                .forEach(site -> bySite.getOrDefault(site, Map.of()).forEach((table, note) -> {
                    String text = note.text().orElseThrow();
                    if (table.equals(CatalogEntry.NO_NAME)) {
                        stored.put(site, CatalogEntryLine.lines(text).get(0).text(0));
                    } else {
                        LayoutRecord read = texts.computeIfAbsent(text, LayoutRecord::parse);
                        parsed.put(text, read);
                        found.merge(table, read, (one, other) -> other.generation() > one.generation() ? other : one);
                    }
                }));
        newest = found;
        labels = new SiteLabels(
                layout.sites().keySet(),
                stored,
                found.values().stream()
                        .flatMap(each -> each.layout().fragments().stream())
                        .flatMap(fragment -> fragment.sites().stream())
                        .collect(Collectors.toSet()));
    }

    /** The newest record of each table. */
    Map<SchemaTableName, LayoutRecord> records() {
        return newest;
    }

    SiteLabels labels() {
        return labels;
    }

    /** The sites that have answered. */
    Set<String> sites() {
        return Set.copyOf(bySite.keySet());
    }

    boolean hasRecords(String site) {
        return !bySite.getOrDefault(site, Map.of()).isEmpty();
    }

    /** The record of a table that one site holds. */
    Optional<LayoutRecord> at(String site, SchemaTableName table) {
        return Optional.ofNullable(bySite.getOrDefault(site, Map.of()).get(table))
                .flatMap(CatalogEntry::text)
                .map(parsed::get);
    }

    /** Writes records at a site and removes others, in one transaction with the site's label. */
    void write(String siteName, Collection<LayoutRecord> records, Collection<SchemaTableName> removed) {
        Map<SchemaTableName, CatalogEntry> held = new HashMap<>(bySite.getOrDefault(siteName, Map.of()));
        List<CatalogEntry> gone = removed.stream()
                .flatMap(table -> Stream.ofNullable(held.get(table)))
                .toList();
        List<CatalogEntry> notes = new ArrayList<>();
        records.forEach(each -> notes.add(note(each.table(), each.text())));
        CatalogEntry label =
                note(CatalogEntry.NO_NAME, CatalogEntryLine.line("site", Stream.of(labels.labelOf(siteName))));
        if (!label.text()
                .equals(Optional.ofNullable(held.get(CatalogEntry.NO_NAME)).flatMap(CatalogEntry::text))) {
            notes.add(label);
        }
        Site site = sites.site(siteName);
        CatalogEntryStore.create(site);
        site.commitAside(connection -> {
            for (CatalogEntry note : gone) {
                CatalogEntryStore.remove(site, connection, note);
            }
            return CatalogEntryStore.write(site, connection, notes);
        });
        held.keySet().removeAll(removed);
        held.putAll(ours(notes));
        bySite.put(siteName, held);
    }

    /** To be called after writing. */
    void written() {
        index();
    }

    private CatalogEntry note(SchemaTableName table, String text) {
        return CatalogEntry.revised(
                CatalogEntry.Kind.RETIRED, SchemaTableName.inPublic(prefix + table), Optional.of(text));
    }
}

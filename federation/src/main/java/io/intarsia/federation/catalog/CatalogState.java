package io.intarsia.federation.catalog;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * All that has been read from the sites.
 *
 * @param sites the catalogs of the sites that have answered
 * @param versions what shows whether those sites have changed since
 * @param silent why the others have not
 */
public record CatalogState(
        Map<String, SiteCatalog> sites,
        Map<String, SiteCatalogVersion> versions,
        Map<String, SqlError> silent,
        Map<CatalogEntry.Subject, CatalogEntry> notes) {
    static final CatalogState NONE = new CatalogState(Map.of(), Map.of(), Map.of(), Map.of());

    public Optional<CatalogEntry> note(CatalogEntry.Kind kind, SchemaTableName name) {
        return Optional.ofNullable(notes.get(new CatalogEntry.Subject(kind, name)));
    }

    /** The texts of the notes of one kind, by name. */
    Map<SchemaTableName, String> texts(CatalogEntry.Kind kind) {
        Map<SchemaTableName, String> texts = new TreeMap<>();
        notes.forEach((subject, note) ->
                note.text().filter(text -> subject.kind() == kind).ifPresent(text -> texts.put(subject.name(), text)));
        return texts;
    }

    /** The text that counts for a table: while it is unsettled, the one from before a change that has not committed. */
    Optional<String> tableText(SchemaTableName table) {
        return note(CatalogEntry.Kind.UNSETTLED, table)
                .filter(before -> before.revision() == revision(table))
                .or(() -> note(CatalogEntry.Kind.TABLE, table))
                .flatMap(CatalogEntry::text)
                .filter(CatalogEntryFormat::describesTable);
    }

    public boolean isUnsettled(SchemaTableName table) {
        return note(CatalogEntry.Kind.UNSETTLED, table).isPresent();
    }

    public long revision(SchemaTableName table) {
        return note(CatalogEntry.Kind.TABLE, table).map(CatalogEntry::revision).orElse(0L);
    }

    /** With notes that are not committed. Their tables are as they say, whatever the copies have yet to catch up on. */
    public CatalogState overriddenBy(Collection<CatalogEntry> changed) {
        Map<CatalogEntry.Subject, CatalogEntry> merged = new HashMap<>(notes);
        for (CatalogEntry note : changed) {
            merged.put(note.subject(), note);
            if (note.subject().kind() == CatalogEntry.Kind.TABLE) {
                CatalogEntry.Subject unsettled = new CatalogEntry.Subject(
                        CatalogEntry.Kind.UNSETTLED, note.subject().name());
                merged.put(unsettled, new CatalogEntry(unsettled, -1, Optional.empty()));
            }
        }
        return new CatalogState(sites, versions, silent, merged);
    }

    /** With some tables of a site as a newer reading has them. The reader has locked them, so they need no guards. */
    public CatalogState with(String site, Collection<PhysicalName> names, SiteCatalog newer) {
        Map<String, SiteCatalog> merged = new HashMap<>(sites);
        merged.merge(site, newer, (old, fresh) -> old.updated(names, fresh));
        Map<String, SqlError> stillSilent = new HashMap<>(silent);
        stillSilent.remove(site);
        Map<String, SiteCatalogVersion> unguarded = new HashMap<>(versions);
        unguarded.computeIfPresent(site, (any, version) -> version.without(names, newer.traits()));
        return new CatalogState(merged, unguarded, stillSilent, notes);
    }

    /** Whether both give the same schema. */
    boolean sameAs(CatalogState other) {
        return sites.equals(other.sites)
                && notes.equals(other.notes)
                && versions.entrySet().stream()
                        .allMatch(site -> site.getValue().servesAs(requireNonNull(other.versions.get(site.getKey()))));
    }
}

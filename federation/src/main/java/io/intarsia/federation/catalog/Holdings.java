package io.intarsia.federation.catalog;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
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
public record Holdings(
        Map<String, SiteCatalog> sites,
        Map<String, SiteVersion> versions,
        Map<String, SqlError> silent,
        Map<Note.Subject, Note> notes) {
    static final Holdings NONE = new Holdings(Map.of(), Map.of(), Map.of(), Map.of());

    public Optional<Note> note(Note.Kind kind, String name) {
        return Optional.ofNullable(notes.get(new Note.Subject(kind, name)));
    }

    /** The texts of the notes of one kind, by name. */
    Map<String, String> texts(Note.Kind kind) {
        Map<String, String> texts = new TreeMap<>();
        notes.forEach((subject, note) ->
                note.text().filter(text -> subject.kind() == kind).ifPresent(text -> texts.put(subject.name(), text)));
        return texts;
    }

    /** The text that counts for a table: while it is unsettled, the one from before a change that has not committed. */
    Optional<String> tableText(String table) {
        return note(Note.Kind.UNSETTLED, table)
                .filter(before -> before.revision() == revision(table))
                .or(() -> note(Note.Kind.TABLE, table))
                .flatMap(Note::text)
                .filter(NoteTexts::describesTable);
    }

    public boolean isUnsettled(String table) {
        return note(Note.Kind.UNSETTLED, table).isPresent();
    }

    public long revision(String table) {
        return note(Note.Kind.TABLE, table).map(Note::revision).orElse(0L);
    }

    /** With notes that are not committed. Their tables are as they say, whatever the copies have yet to catch up on. */
    public Holdings overriddenBy(Collection<Note> changed) {
        Map<Note.Subject, Note> merged = new HashMap<>(notes);
        for (Note note : changed) {
            merged.put(note.subject(), note);
            if (note.subject().kind() == Note.Kind.TABLE) {
                Note.Subject unsettled =
                        new Note.Subject(Note.Kind.UNSETTLED, note.subject().name());
                merged.put(unsettled, new Note(unsettled, -1, Optional.empty()));
            }
        }
        return new Holdings(sites, versions, silent, merged);
    }

    /** With some tables of a site as a newer reading has them. The reader has locked them, so they need no guards. */
    public Holdings with(String site, Collection<PhysicalName> names, SiteCatalog newer) {
        Map<String, SiteCatalog> merged = new HashMap<>(sites);
        merged.merge(site, newer, (old, fresh) -> old.updated(names, fresh));
        Map<String, SqlError> stillSilent = new HashMap<>(silent);
        stillSilent.remove(site);
        Map<String, SiteVersion> unguarded = new HashMap<>(versions);
        unguarded.computeIfPresent(site, (any, version) -> version.without(names, newer.traits()));
        return new Holdings(merged, unguarded, stillSilent, notes);
    }

    /** Whether both give the same schema. */
    boolean sameAs(Holdings other) {
        return sites.equals(other.sites)
                && notes.equals(other.notes)
                && versions.entrySet().stream()
                        .allMatch(site -> site.getValue().servesAs(requireNonNull(other.versions.get(site.getKey()))));
    }
}

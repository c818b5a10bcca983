package io.intarsia.federation.relayout;

import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryLine;
import io.intarsia.federation.catalog.CatalogEntryStore;
import io.intarsia.xa.site.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The journal of a relayout, which is a note at the default site. Its lines are, in format 1:
 *
 * <pre>
 * relayout (fingerprint of the old file, fingerprint of the new file, phase)
 * staged (site, name in the site's SQL)
 * loaded (fragment)
 * step (phase, site, SQL)
 * </pre>
 *
 * @param staged the tables that may have been created for staging
 * @param loaded the fragments whose staged copies are complete
 * @param steps what makes the switch; each may run again for as long as its phase lasts
 */
record RelayoutJournal(String from, String to, Phase phase, Set<Staged> staged, Set<String> loaded, List<Step> steps) {
    /** The names are stored. */
    enum Phase {
        /** The old layout is untouched, and the relayout can be abandoned. */
        STAGING,
        DROPPING,
        /** A new copy may take the name of an old one, so by now the dropping must never be repeated. */
        RENAMING,
        /** Names, comments and statistics, without which the federation works too. */
        TIDYING
    }

    record Staged(String site, String table) {}

    record Step(Phase phase, String site, String sql) {}

    private static final CatalogEntry.Subject SUBJECT =
            new CatalogEntry.Subject(CatalogEntry.Kind.RELAYOUT, CatalogEntry.NO_NAME);
    private static final long REVISION = 1;

    static RelayoutJournal begin(String from, String to, Set<Staged> staged) {
        return new RelayoutJournal(from, to, Phase.STAGING, staged, Set.of(), List.of());
    }

    static Optional<RelayoutJournal> read(Site home) {
        return Optional.ofNullable(CatalogEntryStore.read(home).get(SUBJECT))
                .flatMap(CatalogEntry::text)
                .map(text -> {
                    List<CatalogEntryLine> lines = CatalogEntryLine.lines(text);
                    CatalogEntryLine head = lines.get(0);
                    return new RelayoutJournal(
                            head.text(0),
                            head.text(1),
                            Phase.valueOf(head.text(2)),
                            Set.copyOf(CatalogEntryLine.each(
                                    lines, "staged", line -> new Staged(line.text(0), line.text(1)))),
                            Set.copyOf(CatalogEntryLine.each(lines, "loaded", line -> line.text(0))),
                            CatalogEntryLine.each(
                                    lines,
                                    "step",
                                    line -> new Step(Phase.valueOf(line.text(0)), line.text(1), line.text(2))));
                });
    }

    RelayoutJournal withLoaded(String fragment) {
        return new RelayoutJournal(
                from,
                to,
                phase,
                staged,
                Stream.concat(loaded.stream(), Stream.of(fragment)).collect(Collectors.toSet()),
                steps);
    }

    RelayoutJournal in(Phase next, List<Step> remaining) {
        return new RelayoutJournal(from, to, next, Set.of(), Set.of(), remaining);
    }

    /** Writes it durably, in one transaction with other notes. */
    RelayoutJournal save(Site home, List<CatalogEntry> together) {
        StringBuilder text = new StringBuilder(CatalogEntryLine.line("relayout", Stream.of(from, to, phase)));
        staged.forEach(table -> text.append(CatalogEntryLine.line("staged", Stream.of(table.site(), table.table()))));
        loaded.forEach(fragment -> text.append(CatalogEntryLine.line("loaded", Stream.of(fragment))));
        steps.forEach(
                step -> text.append(CatalogEntryLine.line("step", Stream.of(step.phase(), step.site(), step.sql()))));
        List<CatalogEntry> notes = new ArrayList<>(together);
        notes.add(new CatalogEntry(SUBJECT, REVISION, Optional.of(text.toString())));
        home.commitAside(connection -> CatalogEntryStore.write(home, connection, notes));
        return this;
    }

    static void remove(Site home) {
        home.commitAside(connection ->
                CatalogEntryStore.remove(home, connection, new CatalogEntry(SUBJECT, REVISION, Optional.empty())));
    }
}

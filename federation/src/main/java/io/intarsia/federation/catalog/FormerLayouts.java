package io.intarsia.federation.catalog;

import io.intarsia.config.Layout;
import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlState;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.SchemaTableName;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps a file from being used once the data has left its layout. The notes hold a fingerprint of each layout that a table
 * has had, so the current file can be edited freely. Fingerprints are stored: what goes into one must never change.
 */
public final class FormerLayouts {
    private static final String LINE = "layout";

    private FormerLayouts() {}

    static void requireUsable(TableLocations file, CatalogState catalogState) {
        if (catalogState.note(CatalogEntry.Kind.RELAYOUT, CatalogEntry.NO_NAME).isPresent()) {
            throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
                    "the data is being moved to another layout; if \"intarsia relayout\" was interrupted, run it again to finish");
        }
        retiredIn(file, catalogState).ifPresent(table -> {
            throw SqlState.CONFIG_FILE_ERROR.error(
                    (file.isListed(table) ? file.table(table).position() + ": " : "") + "table \"" + table
                            + "\" no longer lies where this file says, since \"intarsia relayout\" has moved it; use the new file");
        });
    }

    /** A table to which the file gives a layout that it has left. */
    public static Optional<SchemaTableName> retiredIn(TableLocations file, CatalogState catalogState) {
        return catalogState.texts(CatalogEntry.Kind.RETIRED).entrySet().stream()
                .filter(entry -> fingerprints(entry.getValue()).contains(fingerprint(file.table(entry.getKey()))))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** The note for a table that moves from one layout to another. */
    public static CatalogEntry retire(CatalogState catalogState, TableLayout from, TableLayout to) {
        Set<String> former = new TreeSet<>(fingerprints(catalogState
                .note(CatalogEntry.Kind.RETIRED, TableLocations.nameOf(from.name()))
                .flatMap(CatalogEntry::text)
                .orElse("")));
        former.add(fingerprint(from));
        former.remove(fingerprint(to));
        return CatalogEntry.revised(
                CatalogEntry.Kind.RETIRED,
                TableLocations.nameOf(from.name()),
                Optional.of(former.stream()
                        .map(each -> CatalogEntryLine.line(LINE, Stream.of(each)))
                        .collect(Collectors.joining())));
    }

    /** Tells one file's layout of all its tables from another's. */
    public static String fingerprint(Layout layout) {
        return digest(layout.tables().values().stream().map(table -> table.name() + " " + fingerprint(table)));
    }

    /** The same whatever the order of fragments, columns and sites, and however a predicate is spaced. */
    private static String fingerprint(TableLayout table) {
        String follows = table.follows()
                .map(owner -> owner.table() + " " + String.join(",", owner.columns()))
                .orElse("");
        return digest(table.fragments().stream()
                .flatMap(fragment -> fragment.sites().stream()
                        .map(site -> CatalogEntryLine.line(
                                LINE,
                                Stream.of(
                                        site,
                                        String.join(".", SqlText.nameParts(fragment.table())),
                                        String.join(",", new TreeSet<>(fragment.columns())),
                                        fragment.where().map(text -> text.replaceAll("\\s", "")),
                                        fragment.otherwise(),
                                        fragment.of(),
                                        follows)))));
    }

    private static String digest(Stream<String> parts) {
        return UUID.nameUUIDFromBytes(
                        parts.sorted().collect(Collectors.joining("\n")).getBytes(StandardCharsets.UTF_8))
                .toString();
    }

    private static List<String> fingerprints(String text) {
        return CatalogEntryLine.each(CatalogEntryLine.lines(text), LINE, line -> line.text(0));
    }
}

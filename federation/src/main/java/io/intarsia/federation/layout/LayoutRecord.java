package io.intarsia.federation.layout;

import static io.intarsia.federation.catalog.CatalogEntryLine.each;
import static io.intarsia.federation.catalog.CatalogEntryLine.line;

import io.intarsia.config.FilePosition;
import io.intarsia.config.FragmentLayout;
import io.intarsia.config.TableLayout;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryLine;
import io.intarsia.federation.catalog.ColumnPlacement;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.TableLocations;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The layout by which a table's rows were written. Its sites go by their {@link SiteLabels labels}. As a note it has these
 * lines, in format 1:
 *
 * <pre>
 * record (format, table, generation, relayout, collation)
 * follows (table, column...)
 * fragment (name, physical table, predicate, otherwise, owner's fragment)
 * sites (fragment, label...)
 * listed (fragment, column...)
 * held (fragment, column...)
 * owner (fragment, physical table, label...)
 * </pre>
 *
 * @param generation counts the changes, so that the newest is known where a site has missed one
 * @param relayout the revision of the note that the table's last relayout left, or 0
 * @param held the columns that each fragment held, if some fragment lists its columns
 * @param owners for each derived fragment, the owner's fragment that it follows
 */
record LayoutRecord(
        TableLayout layout,
        long generation,
        long relayout,
        Optional<String> collation,
        Map<String, List<String>> held,
        Map<String, Owner> owners) {
    private static final int FORMAT = 1;
    private static final FilePosition NOWHERE = new FilePosition("intarsia_catalog", 1, 1);

    /** Where a fragment of the owner lies, which unlike its name cannot be changed in the file alone. */
    record Owner(String table, List<String> sites) {}

    /** What the file says of a table. */
    static LayoutRecord of(
            SchemaDefinitions file, TableDefinition table, long generation, UnaryOperator<String> label) {
        TableLayout layout = file.locations().table(table.name());
        Map<String, Owner> owners = new HashMap<>();
        for (FragmentLayout fragment : layout.fragments()) {
            ownerOf(file, layout, fragment)
                    .ifPresent(owner -> owners.put(
                            fragment.name(),
                            new Owner(
                                    owner.table(),
                                    owner.sites().stream().map(label).toList())));
        }
        List<FragmentLayout> fragments = layout.fragments().stream()
                .map(each -> new FragmentLayout(
                        each.name(),
                        each.columns(),
                        each.where(),
                        each.otherwise(),
                        each.of(),
                        each.sites().stream().map(label).toList(),
                        each.table(),
                        NOWHERE))
                .toList();
        return new LayoutRecord(
                new TableLayout(layout.name(), fragments, layout.follows(), true, NOWHERE),
                generation,
                lastRelayout(file, table.name()),
                file.locations().layout().collation(),
                held(layout, table),
                owners);
    }

    static Optional<FragmentLayout> ownerOf(SchemaDefinitions file, TableLayout table, FragmentLayout fragment) {
        return table.follows().stream()
                .flatMap(follows -> file.locations().table(TableLocations.nameOf(follows.table())).fragments().stream())
                .filter(owner -> fragment.of().equals(Optional.of(owner.name())))
                .findFirst();
    }

    private static Map<String, List<String>> held(TableLayout layout, TableDefinition table) {
        if (layout.fragments().stream().allMatch(fragment -> fragment.columns().isEmpty())) {
            return Map.of();
        }
        ColumnPlacement placement = new ColumnPlacement(layout, table);
        return layout.fragments().stream().collect(Collectors.toMap(FragmentLayout::name, placement::columns));
    }

    private static long lastRelayout(SchemaDefinitions file, SchemaTableName table) {
        return file.catalogState()
                .note(CatalogEntry.Kind.RETIRED, table)
                .map(CatalogEntry::revision)
                .orElse(0L);
    }

    /** Whether a relayout has moved the table since, perhaps one by a release that kept no such records. */
    boolean isSuperseded(SchemaDefinitions file) {
        long last = lastRelayout(file, table());
        return last != 0 && last != relayout;
    }

    SchemaTableName table() {
        return TableLocations.nameOf(layout.name());
    }

    boolean hasCopyAt(String label) {
        return layout.fragments().stream().anyMatch(fragment -> fragment.sites().contains(label));
    }

    LayoutRecord inGeneration(long later) {
        return new LayoutRecord(layout, later, relayout, collation, held, owners);
    }

    /** The columns of which it knows where they lie; none if every fragment holds all. */
    List<String> columns() {
        return held.values().stream().flatMap(List::stream).distinct().sorted().toList();
    }

    String text() {
        StringBuilder text =
                new StringBuilder(line("record", Stream.of(FORMAT, layout.name(), generation, relayout, collation)));
        layout.follows().ifPresent(follows -> text.append(list("follows", follows.table(), follows.columns())));
        for (FragmentLayout fragment : layout.fragments()) {
            String name = fragment.name();
            text.append(line(
                            "fragment",
                            Stream.of(name, fragment.table(), fragment.where(), fragment.otherwise(), fragment.of())))
                    .append(list("sites", name, fragment.sites()));
            if (!held.isEmpty()) {
                text.append(list("listed", name, fragment.columns()))
                        .append(list("held", name, held.getOrDefault(name, List.of())));
            }
            Optional.ofNullable(owners.get(name))
                    .ifPresent(owner -> text.append(
                            line("owner", Stream.concat(Stream.of(name, owner.table()), owner.sites().stream()))));
        }
        return text.toString();
    }

    private static String list(String word, String head, List<String> items) {
        return line(word, Stream.concat(Stream.of(head), items.stream()));
    }

    static LayoutRecord parse(String text) {
        List<CatalogEntryLine> lines = CatalogEntryLine.lines(text);
        CatalogEntryLine head = lines.get(0);
        if (Integer.parseInt(head.text(0)) > FORMAT) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("intarsia_catalog records a layout in format " + head.text(0)
                    + ", which a later release wrote; upgrade the driver");
        }
        Map<String, List<String>> sites = lists(lines, "sites");
        Map<String, List<String>> listed = lists(lines, "listed");
        List<FragmentLayout> fragments = each(
                lines,
                "fragment",
                line -> new FragmentLayout(
                        line.text(0),
                        listed.getOrDefault(line.text(0), List.of()),
                        line.fields().get(2),
                        Boolean.parseBoolean(line.text(3)),
                        line.fields().get(4),
                        sites.getOrDefault(line.text(0), List.of()),
                        line.text(1),
                        NOWHERE));
        Optional<TableLayout.Follows> follows = lists(lines, "follows").entrySet().stream()
                .map(owner -> new TableLayout.Follows(owner.getKey(), owner.getValue()))
                .findFirst();
        Map<String, Owner> owners = new HashMap<>();
        lists(lines, "owner")
                .forEach((name, fields) ->
                        owners.put(name, new Owner(fields.get(0), fields.subList(1, fields.size()))));
        return new LayoutRecord(
                new TableLayout(head.text(1), fragments, follows, true, NOWHERE),
                Long.parseLong(head.text(2)),
                Long.parseLong(head.text(3)),
                head.fields().get(4),
                lists(lines, "held"),
                owners);
    }

    /** The other fields of each line with this word, by its first. */
    private static Map<String, List<String>> lists(List<CatalogEntryLine> lines, String word) {
        return each(lines, word, line -> line).stream()
                .collect(Collectors.toMap(
                        line -> line.text(0),
                        line -> line.fields().stream()
                                .skip(1)
                                .map(Optional::orElseThrow)
                                .toList()));
    }
}

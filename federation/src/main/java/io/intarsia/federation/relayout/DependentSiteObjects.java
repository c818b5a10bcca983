package io.intarsia.federation.relayout;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryFormat;
import io.intarsia.federation.catalog.DependencyClosure;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.SiteViews;
import io.intarsia.federation.catalog.StatementRestriction;
import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.connector.Connector;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the sites have built on the copies that are to be dropped. A view that the federation shows becomes one of the
 * driver's, which sees the whole table. Anything else that reads such a copy stops the relayout, since it would be lost.
 */
final class DependentSiteObjects {
    private record Found(
            String name, boolean ordinary, @Nullable String text) {}

    private final Map<SchemaTableName, String> views = new TreeMap<>();
    private final RelayoutPlan layouts;

    DependentSiteObjects(RelayoutPlan layouts, Sites sites) {
        this.layouts = layouts;
        layouts.moves().stream()
                .flatMap(move -> move.dropped().stream())
                .collect(Collectors.groupingBy(PhysicalTable::site, LinkedHashMap::new, Collectors.toList()))
                .forEach((site, places) -> examine(sites.site(site), places));
    }

    private void examine(Site site, List<PhysicalTable> dropped) {

        boolean home = site.name()
                .equals(layouts.before().definitions().locations().layout().defaultSite());
        for (Found reader : ask(site, dropped)) {
            if (!home || !reader.ordinary() || !readsWholeTables(requireNonNull(reader.text()), dropped)) {
                throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error("\"" + reader.name() + "\" at site \"" + site.name()
                        + "\" depends on a copy that would be dropped; drop it first");
            }
            SiteViews siteViews = layouts.before().siteViews();
            siteViews
                    .find(SchemaTableName.inPublic(reader.name()))
                    .flatMap(siteViews::obstacle)
                    .ifPresent(obstacle -> {
                        throw SqlState.FEATURE_NOT_SUPPORTED.error("view \"" + reader.name()
                                + "\" cannot be taken over, since " + obstacle + "; drop it first");
                    });
            views.put(
                    SchemaTableName.inPublic(reader.name()),
                    requireNonNull(reader.text()).strip().replaceFirst(";$", ""));
        }
    }

    /** A view that names a fragment's own table means those rows, which no name of the new layout stands for. */
    private static boolean readsWholeTables(String query, List<PhysicalTable> dropped) {
        return dropped.stream()
                .map(PhysicalTable::location)
                .noneMatch(copy -> !copy.name().table().equals(copy.table().name())
                        && SqlText.words(query).contains(copy.name().table()));
    }

    private static List<Found> ask(Site site, List<PhysicalTable> places) {
        String sql = Connector.of(site).ddl().tables().dependentsQuery();
        return site.aside(connection -> {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                statement.setObject(
                        1, places.stream().map(PhysicalTable::sqlName).toArray(String[]::new));
                List<Found> found = new ArrayList<>();
                try (ResultSet rows = statement.executeQuery()) {
                    while (rows.next()) {
                        found.add(new Found(rows.getString(1), rows.getBoolean(2), rows.getString(3)));
                    }
                }
                return found;
            }
        });
    }

    /** The notes of the views that the driver takes over. Each must bind, and give the columns that it gave. */
    List<CatalogEntry> viewNotes() {
        return views.entrySet().stream()
                .map(view -> {
                    TableDefinition shape = layouts.before()
                            .definitions()
                            .table(view.getKey())
                            .orElseThrow()
                            .definition();
                    try {
                        Binder.bind(Parser.command(view.getValue()), List.of(), layouts.after());
                    } catch (SqlError failure) {
                        throw new SqlError(
                                failure.code(),
                                "view \"" + view.getKey() + "\" cannot be taken over, so drop it first: "
                                        + failure.getMessage(),
                                failure);
                    }
                    return CatalogEntry.revised(
                            CatalogEntry.Kind.VIEW,
                            view.getKey(),
                            Optional.of(CatalogEntryFormat.of(shape, view.getValue())));
                })
                .toList();
    }

    /** What the operator should know before going ahead. */
    List<String> remarks() {
        List<StatementRestriction> before = layouts.before().functionRestrictions();
        return Stream.of(
                        views.keySet().stream()
                                .map(
                                        view -> "view \"" + view
                                                + "\" moves from the default site into the driver, where it needs its user's rights to its tables"),
                        layouts.after().functionRestrictions().stream()
                                .filter(after -> before.stream()
                                        .noneMatch(known -> known.refused().equals(after.refused())))
                                .map(after -> after.refused() + " will be refused: " + after.cause()),
                        layouts.before().definitions().tables().stream()
                                .flatMap(table -> table.places().stream())
                                .flatMap(this::strandedTriggers))
                .flatMap(lines -> lines)
                .toList();
    }

    /** The triggers of a copy that use a table which leaves them. */
    private Stream<String> strandedTriggers(PhysicalTable place) {
        SchemaDefinitions old = layouts.before().definitions();
        return old.objectsOn(place, SiteObject.Trigger.class).stream()
                .filter(trigger -> new DependencyClosure(old, place.site(), trigger.uses())
                        .fault()
                        .isEmpty())
                .flatMap(trigger -> new DependencyClosure(layouts.after().definitions(), place.site(), trigger.uses())
                                .fault()
                                .map(fault ->
                                        "writes to " + place + " will be refused: " + trigger.title() + " " + fault)
                                .stream());
    }
}

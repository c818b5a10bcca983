package io.intarsia.federation.layout;

import io.intarsia.config.FilePosition;
import io.intarsia.config.FragmentLayout;
import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.CatalogLoader;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.StoredTable;
import io.intarsia.federation.layout.LayoutDifference.RecordedCopy;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.transaction.Sites;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks the rows at the sites whether the file is true of them. Each method fails with F0000 if it is not. */
final class RowPlacementVerifier {
    static final String REMEDY = "restore the former file, and change the layout with \"intarsia relayout OLD NEW\"";
    private static final String RELAYOUT = "; " + REMEDY;
    private static final int SAMPLE = 1000;
    private static final Duration TIME_FOR_A_SAMPLE = Duration.ofSeconds(2);

    private final SchemaSnapshot schema;
    private final Sites sites;

    RowPlacementVerifier(SchemaSnapshot schema, Sites sites) {
        this.schema = schema;
        this.sites = sites;
    }

    /** Whether the table was dropped: none of its recorded copies is left at the sites that the file has. */
    boolean areGone(List<RecordedCopy> copies) {
        List<PhysicalName> names = copies.stream()
                .filter(RecordedCopy::siteInFile)
                .map(RecordedCopy::name)
                .toList();
        // The schema knows only the tables that the file names, but needs no site to be up.
        return !names.isEmpty()
                && names.stream().allMatch(name -> known(name).isEmpty())
                && names.stream().allMatch(name -> find(name).isEmpty());
    }

    private Optional<StoredTable> known(PhysicalName name) {
        return Optional.ofNullable(schema.definitions().catalogState().sites().get(name.site()))
                .flatMap(site -> site.find(name));
    }

    void requireEmpty(RecordedCopy copy, LayoutDifference difference) {
        String subject = "fragment \"" + copy.fragment().name() + "\" of table \""
                + difference.layout().name() + "\"";
        if (!copy.siteInFile()) {
            throw difference
                    .layout()
                    .position()
                    .error(subject + " has a copy at site \"" + copy.name().site() + "\", which this file leaves out"
                            + RELAYOUT + ". If that site is lost for good, give this file as both OLD and NEW");
        }
        if (hasRows(copy.name())) {
            throw difference
                    .layout()
                    .position()
                    .error(subject + " has rows in " + copy.name() + ", which this file leaves out" + RELAYOUT);
        }
    }

    /** Reads all rows of a fragment whose meaning has changed. */
    void requireFit(Table table, Fragment fragment, LayoutDifference difference) {
        List<PhysicalTable> places = difference.placesOf(fragment).toList();
        FilePosition position = places.get(0).fragment().position();
        for (PhysicalTable place : places) {
            List<String> gained = difference.columnsGained(place, fragment, table);
            if (!gained.isEmpty() && hasRows(place.location().name())) {
                throw position.error("the columns " + gained + " of table \"" + table.name() + "\" were not written to "
                        + place + ", where this file puts them" + RELAYOUT);
            }
        }
        Optional<FragmentLayout> former = difference.formerly(places.get(0));
        boolean writtenTogether = former.isPresent()
                && places.stream().allMatch(place -> difference.formerly(place).equals(former));
        for (ConsistencyQuery probe : ConsistencyQueries.ofFragment(schema, table, fragment, !writtenTogether)) {
            if (finds(probe, Duration.ZERO)) {
                throw position.error(probe.fault() + ": table \"" + table.name() + "\" was written by another layout"
                        + former.flatMap(FragmentLayout::where)
                                .map(where -> ", in which this fragment had the predicate \"" + where + "\"")
                                .orElse("")
                        + RELAYOUT);
            }
        }
    }

    /** Tests the first rows of each copy of a table that has no record. */
    void requireSampleFits(Table table) {
        for (FragmentLayout fragment :
                schema.definitions().locations().table(table.name()).fragments()) {
            for (ConsistencyQuery probe : ConsistencyQueries.ofSample(
                    schema, table, table.fragment(fragment.name()).orElseThrow(), SAMPLE)) {
                if (finds(probe, TIME_FOR_A_SAMPLE)) {
                    throw fragment.position()
                            .error(probe.fault()
                                    + "; \"intarsia check --data\" lists them. If the predicate was edited, " + REMEDY);
                }
            }
        }
    }

    /** A table that was not listed lay whole at the default site. Listing it moves nothing. */
    void requireNotLeftAtHome(Table table) {
        String home = schema.definitions().locations().layout().defaultSite();
        PhysicalName name = new PhysicalName(home, "", table.name().name());
        List<PhysicalTable> places = schema.definitions().places(table.name());
        if (isUnlisted(name)
                && hasRows(name)
                && places.stream().noneMatch(place -> hasRows(place.location().name()))) {
            throw schema.definitions()
                    .locations()
                    .table(table.name())
                    .position()
                    .error("the rows of table \"" + table.name() + "\" lie in " + name
                            + ", and none in the copies that this file names" + RELAYOUT);
        }
    }

    /** Whether the default site has such a table, and the file gives it to none of its own. */
    private boolean isUnlisted(PhysicalName name) {
        SchemaDefinitions file = schema.definitions();
        List<String> address = file.traits(name.site()).address(name);
        return known(name).filter(stored -> !stored.view()).isPresent()
                && Stream.concat(Stream.of(SchemaTableName.inPublic(name.table())), file.locations().listed().stream())
                        .flatMap(table -> file.places(table).stream())
                        .noneMatch(place -> place.address().equals(address));
    }

    private boolean finds(ConsistencyQuery probe, Duration timeout) {
        Relation query = (Relation) Binder.bind(Parser.command(probe.query() + " limit 1"), List.of(), schema)
                .body();
        List<Boolean> found = new ArrayList<>();
        SessionlessQuery.run(query, schema, sites, timeout, row -> found.add(true));
        return !found.isEmpty();
    }

    private Optional<StoredTable> find(PhysicalName name) {
        return CatalogLoader.read(sites.site(name.site()), List.of(name)).find(name);
    }

    private boolean hasRows(PhysicalName name) {
        return find(name)
                .filter(table -> sites.site(name.site()).aside(connection -> {
                    try (Statement statement = connection.createStatement();
                            ResultSet rows = statement.executeQuery(
                                    "select 1 from " + table.sqlName() + " fetch first 1 rows only")) {
                        return rows.next();
                    }
                }))
                .isPresent();
    }

    static SqlError unverifiable(LayoutDifference difference, String reason) {
        return difference
                .layout()
                .position()
                .error("table \"" + difference.layout().name()
                        + "\" was written by another layout than this file gives it, and " + reason);
    }
}

package io.intarsia.federation.catalog;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What shows whether a site is still as it was read. It is read before the site's catalog, so it is never the newer one.
 *
 * @param shapes by the tables' names in the site's SQL
 */
record SiteCatalogVersion(ChangeDetector detector, CatalogVersion catalog, Map<String, TableFingerprint> shapes) {
    /** With those of the shapes that belong to the catalog's tables. */
    static SiteCatalogVersion of(
            ChangeDetector detector, CatalogVersion version, List<TableFingerprint> shapes, SiteCatalog read) {
        Set<String> tables =
                read.tables().values().stream().map(StoredTable::sqlName).collect(Collectors.toSet());
        return new SiteCatalogVersion(
                detector,
                version,
                shapes.stream()
                        .filter(shape -> tables.contains(shape.table()))
                        .collect(Collectors.toMap(TableFingerprint::table, shape -> shape)));
    }

    /** Without the shapes of these tables. */
    SiteCatalogVersion without(Collection<PhysicalName> names, SiteTraits traits) {
        Set<String> keys = names.stream()
                .map(name -> traits.key(name.schema(), name.table()))
                .collect(Collectors.toSet());
        Map<String, TableFingerprint> rest = new HashMap<>(shapes);
        rest.values().removeIf(shape -> keys.contains(traits.key(shape.schema(), shape.name())));
        return new SiteCatalogVersion(detector, catalog, rest);
    }

    /** With a newer reading of some tables. */
    SiteCatalogVersion plus(SiteCatalogVersion newer) {
        Map<String, TableFingerprint> merged = new HashMap<>(shapes);
        merged.putAll(newer.shapes);
        return new SiteCatalogVersion(detector, newer.catalog, merged);
    }

    /** Whether plans can be kept. Tables that the federation does not use may come and go. */
    boolean servesAs(SiteCatalogVersion other) {
        return catalog.rest() == other.catalog.rest() && shapes.equals(other.shapes);
    }
}

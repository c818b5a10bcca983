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
record SiteVersion(ChangeDetector detector, CatalogVersion catalog, Map<String, CopyShape> shapes) {
    /** With those of the shapes that belong to the catalog's tables. */
    static SiteVersion of(ChangeDetector detector, CatalogVersion version, List<CopyShape> shapes, SiteCatalog read) {
        Set<String> tables =
                read.tables().values().stream().map(StoredTable::sqlName).collect(Collectors.toSet());
        return new SiteVersion(
                detector,
                version,
                shapes.stream()
                        .filter(shape -> tables.contains(shape.table()))
                        .collect(Collectors.toMap(CopyShape::table, shape -> shape)));
    }

    /** Without the shapes of these tables. */
    SiteVersion without(Collection<PhysicalName> names, SiteTraits traits) {
        Set<String> keys = names.stream()
                .map(name -> traits.key(name.schema(), name.table()))
                .collect(Collectors.toSet());
        Map<String, CopyShape> rest = new HashMap<>(shapes);
        rest.values().removeIf(shape -> keys.contains(traits.key(shape.schema(), shape.name())));
        return new SiteVersion(detector, catalog, rest);
    }

    /** With a newer reading of some tables. */
    SiteVersion plus(SiteVersion newer) {
        Map<String, CopyShape> merged = new HashMap<>(shapes);
        merged.putAll(newer.shapes);
        return new SiteVersion(detector, newer.catalog, merged);
    }

    /** Whether plans can be kept. Tables that the federation does not use may come and go. */
    boolean servesAs(SiteVersion other) {
        return catalog.rest() == other.catalog.rest() && shapes.equals(other.shapes);
    }
}

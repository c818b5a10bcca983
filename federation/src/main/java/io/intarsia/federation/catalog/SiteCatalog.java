package io.intarsia.federation.catalog;

import io.intarsia.federation.catalog.objects.SiteObjects;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the federation needs of one site's catalog.
 *
 * @param tables by {@link SiteTraits#key}
 * @param types its enums, and the other types that are not the driver's own
 * @param sequences those of its default schema that belong to no column
 * @param objects always those of the whole site, since one may depend on any other
 */
public record SiteCatalog(
        SiteTraits traits,
        Map<String, StoredTable> tables,
        Map<String, SqlType> types,
        Map<SchemaTableName, Sequence> sequences,
        SiteObjects objects) {
    /**
     * What to read.
     *
     * @param everything whether all tables of the default schema are wanted, besides those named
     * @param patient whether to wait for tables that others are altering, in place of leaving out their expressions
     */
    public record Request(String site, List<PhysicalName> names, boolean everything, boolean patient) {}

    public static Map<String, StoredTable> index(SiteTraits traits, Collection<StoredTable.Builder> tables) {
        Map<String, StoredTable> indexed = new HashMap<>();
        tables.stream()
                .map(StoredTable.Builder::build)
                .forEach(table -> indexed.putIfAbsent(traits.key(table.name()), table));
        return indexed;
    }

    public Optional<StoredTable> find(PhysicalName name) {
        return Optional.ofNullable(tables.get(key(name)));
    }

    String key(PhysicalName name) {
        return traits.key(name.schema(), name.table());
    }

    /** This catalog with these tables as a newer reading has them. */
    SiteCatalog updated(Collection<PhysicalName> names, SiteCatalog newer) {
        Map<String, StoredTable> merged = new HashMap<>(tables);
        for (PhysicalName name : names) {
            merged.remove(key(name));
            newer.find(name).ifPresent(table -> merged.put(key(name), table));
        }
        return new SiteCatalog(newer.traits, merged, newer.types, newer.sequences, newer.objects);
    }

    Dialect dialect(Collation collation) {
        return traits.dialect(collation, tables.values().stream().allMatch(StoredTable::exactText));
    }
}

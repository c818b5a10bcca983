package io.intarsia.federation.session;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.SiteTraits;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.sql.ResultSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Refuses a {@code search_path} under which one database would look for names in a schema that the federation does not show. */
final class SearchPath {
    private static final Set<String> SHOWN = Set.of("pg_catalog", "pg_temp", "information_schema", "$user");

    private static final Pattern ITEM = Pattern.compile("(?:\"[^\"]*+\")++|[^,\\s]++");

    private SearchPath() {}

    /** PostgreSQL passes over a schema that does not exist, so the sites are asked which do. */
    static void check(String path, SchemaDefinitions definitions, Sites sites) {
        List<String> earlier = ITEM.matcher(path)
                .results()
                .map(item -> SqlText.nameParts(item.group()).get(0))
                .takeWhile(schema -> !schema.equals(SchemaTableName.PUBLIC))
                .filter(schema -> !SHOWN.contains(schema))
                .toList();
        for (Site site : earlier.isEmpty() ? List.<Site>of() : sites.all()) {
            if (site.isUp()) {
                firstExisting(earlier, site, definitions.traits(site.name())).ifPresent(schema -> {
                    throw SqlState.FEATURE_NOT_SUPPORTED.error(
                            "a search_path with \"" + schema
                                    + "\" before public is not supported: site \"" + site.name()
                                    + "\" has that schema, but the federation shows only public; leave it out, or put it after public");
                });
            }
        }
    }

    /** The schema in which a site's connections start is the one that the federation shows. */
    private static Optional<String> firstExisting(List<String> schemas, Site site, SiteTraits traits) {
        return site.aside(connection -> {
            try (ResultSet existing = connection.getMetaData().getSchemas()) {
                while (existing.next()) {
                    String quoted = SqlText.quote(existing.getString(1));
                    Optional<String> found = schemas.stream()
                            .filter(schema -> traits.quote(schema).equals(quoted) && !schema.equals(traits.schema()))
                            .findFirst();
                    if (found.isPresent()) {
                        return found;
                    }
                }
                return Optional.empty();
            }
        });
    }
}

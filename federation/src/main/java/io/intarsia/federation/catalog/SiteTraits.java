package io.intarsia.federation.catalog;

import io.intarsia.config.Engine;
import io.intarsia.federation.catalog.objects.H2Properties;
import io.intarsia.federation.catalog.objects.PostgresProperties;
import io.intarsia.federation.catalog.objects.PropertyCatalog;
import io.intarsia.rewriter.dialect.PostgresDialect;
import io.intarsia.rewriter.dialect.PostgresRelease;
import io.intarsia.sql.parse.SqlText;
import java.util.List;
import java.util.Locale;

/**
 * What is true of a whole database.
 *
 * @param schema the folded name of the schema that its connections start in
 * @param schemaName that schema's name in the site's SQL
 * @param upperCase whether it folds unquoted names to upper case, as H2 does unless told otherwise
 * @param mode H2's compatibility mode
 * @param locale how it treats text; H2 is {@code C} without a collation
 * @param release of a PostgreSQL site
 */
public record SiteTraits(
        Engine engine,
        String schema,
        String schemaName,
        boolean upperCase,
        String mode,
        PostgresDialect.SiteLocale locale,
        PostgresRelease release) {
    /** What is assumed of a site that has not answered yet. No statement runs there before it has. */
    static SiteTraits assumed(Engine engine) {
        boolean h2 = engine == Engine.H2;
        return new SiteTraits(
                engine,
                "public",
                h2 ? "\"PUBLIC\"" : "\"public\"",
                h2,
                "REGULAR",
                PostgresDialect.SiteLocale.LINGUISTIC,
                PostgresRelease.REFERENCE);
    }

    public PropertyCatalog properties() {
        return engine == Engine.H2 ? new H2Properties(SiteTraits::foldH2) : new PostgresProperties();
    }

    /** An H2 name in PostgreSQL's terms. */
    static String foldH2(String name) {
        return name.equals(name.toUpperCase(Locale.ROOT)) ? name.toLowerCase(Locale.ROOT) : name;
    }

    /** The name under which a column, constraint or index of this virtual name is found in a {@link StoredTable}. */
    public String fold(String name) {
        return engine == Engine.H2 ? foldH2(unquoted(name)) : name;
    }

    /** The name in the site's SQL of something new, such that the site's own users need no quotes for it. */
    public String quote(String name) {
        return SqlText.quote(unquoted(name));
    }

    public String quote(PhysicalName name) {
        return (name.schema().isEmpty() ? schemaName : quote(name.schema())) + "." + quote(name.table());
    }

    /** What tells a table from all others at any site. */
    public List<String> address(PhysicalName name) {
        return List.of(name.site(), key(name.schema(), name.table()));
    }

    /** What tells the site's tables apart. H2 may be set to keep the case of names that the file folds. */
    String key(String schemaOfTable, String table) {
        String key = (schemaOfTable.isEmpty() ? schema : schemaOfTable) + "." + table;
        return engine == Engine.H2 ? key.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT) : key;
    }

    private String unquoted(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        return upperCase && upper.toLowerCase(Locale.ROOT).equals(name) ? upper : name;
    }
}

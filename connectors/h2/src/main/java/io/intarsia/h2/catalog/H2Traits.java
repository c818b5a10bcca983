package io.intarsia.h2.catalog;

import io.intarsia.federation.catalog.SiteLocale;
import io.intarsia.federation.catalog.SiteTraits;
import io.intarsia.federation.catalog.objects.TablePropertyCatalog;
import io.intarsia.h2.data.H2Dialect;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The settings of an H2 database.
 *
 * @param upperCase whether it folds unquoted names to upper case, as H2 does unless told otherwise
 * @param mode the compatibility mode
 * @param locale {@code C} without a collation
 */
public record H2Traits(String schema, String schemaName, boolean upperCase, String mode, SiteLocale locale)
        implements SiteTraits {
    static final H2Traits ASSUMED = new H2Traits("public", "\"PUBLIC\"", true, "REGULAR", SiteLocale.LINGUISTIC);

    private static final Pattern MADE_UP_NAME =
            Pattern.compile("(?i)(constraint|primary_key|constraint_index|index)_[0-9a-f]+(_[0-9]+)?");

    /** An H2 name in PostgreSQL's terms. */
    public static String folded(String name) {
        return name.equals(name.toUpperCase(Locale.ROOT)) ? name.toLowerCase(Locale.ROOT) : name;
    }

    @Override
    public String fold(String name) {
        return folded(unquoted(name));
    }

    @Override
    public String quote(String name) {
        return SqlText.quote(unquoted(name));
    }

    private String unquoted(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        return upperCase && upper.toLowerCase(Locale.ROOT).equals(name) ? upper : name;
    }

    /** H2 may be set to keep the case of names that the file folds. */
    @Override
    public String key(String schemaOfTable, String table) {
        return SiteTraits.super
                .key(schemaOfTable, table)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean isMadeUp(String name) {
        return MADE_UP_NAME.matcher(name).matches();
    }

    @Override
    public boolean holds(SqlType stored, SqlType type) {
        // In Oracle's mode, DATE declares a timestamp without a fraction.
        boolean oracleDate = mode.equalsIgnoreCase("oracle")
                && type.equals(SqlType.DATE)
                && stored.equals(SqlType.TIMESTAMP.withModifiers(0, SqlType.ANY));
        return stored.equals(type) || stored.equals(H2TypeMapping.storage(type)) || oracleDate;
    }

    @Override
    public Dialect dialect(Collation collation, boolean exactText) {
        return new H2Dialect(collation, mode, exactText && locale == SiteLocale.C);
    }

    @Override
    public TablePropertyCatalog properties() {
        return new H2TableProperties();
    }
}

package io.intarsia.postgresql.catalog;

import io.intarsia.federation.catalog.SiteLocale;
import io.intarsia.federation.catalog.SiteTraits;
import io.intarsia.federation.catalog.objects.TablePropertyCatalog;
import io.intarsia.postgresql.data.PostgresDialect;
import io.intarsia.postgresql.data.PostgresRelease;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.Optional;

/** The settings of a PostgreSQL database. Its names and types are the federation's own. */
record PostgresTraits(String schema, SiteLocale locale, PostgresRelease release) implements SiteTraits {
    static final PostgresTraits ASSUMED =
            new PostgresTraits("public", SiteLocale.LINGUISTIC, PostgresRelease.REFERENCE);

    @Override
    public String schemaName() {
        return quote(schema);
    }

    @Override
    public String fold(String name) {
        return name;
    }

    @Override
    public String quote(String name) {
        return SqlText.quote(name);
    }

    @Override
    public boolean isMadeUp(String name) {
        return false;
    }

    @Override
    public Optional<String> encodingCaution() {
        return locale.countsCharacters()
                ? Optional.empty()
                : Optional.of(
                        "is in SQL_ASCII, so the driver does all work on its texts, and the lengths of its columns"
                                + " count bytes. Convert it to UTF-8.");
    }

    @Override
    public boolean holds(SqlType stored, SqlType type) {
        return stored.equals(type);
    }

    @Override
    public Dialect dialect(Collation collation, boolean exactText) {
        return new PostgresDialect(collation, exactText || !locale.isUtf8() ? locale : SiteLocale.LINGUISTIC, release);
    }

    @Override
    public TablePropertyCatalog properties() {
        return new PostgresTableProperties();
    }
}

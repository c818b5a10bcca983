package io.intarsia.federation.catalog;

import io.intarsia.federation.catalog.objects.TablePropertyCatalog;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.Optional;

/** What is true of a whole database. It is a value: two readings of an unchanged site must be equal. */
public interface SiteTraits extends NameFolding {
    SiteLocale locale();

    /** What to tell an administrator about the encoding, as the rest of a sentence that begins with the site. */
    default Optional<String> encodingCaution() {
        return Optional.empty();
    }

    /** Whether a column that the catalog shows as {@code stored} is how the site holds a column of the other type. */
    boolean holds(SqlType stored, SqlType type);

    /**
     * The SQL in which to send queries to the site.
     *
     * @param exactText whether all its text columns compare as the database does by default
     */
    Dialect dialect(Collation collation, boolean exactText);

    TablePropertyCatalog properties();
}

package io.intarsia.federation.catalog;

import io.intarsia.sql.parse.SqlText;
import java.util.List;

/**
 * The name of a table at a site, folded as PostgreSQL would.
 *
 * @param schema empty for the schema that the site's connections start in
 */
public record PhysicalName(String site, String schema, String table) {
    /** From a name as the file writes it. */
    public static PhysicalName of(String written, String site) {
        List<String> parts = SqlText.nameParts(written);
        return new PhysicalName(site, parts.size() > 1 ? parts.get(parts.size() - 2) : "", parts.get(parts.size() - 1));
    }

    @Override
    public String toString() {
        return "table \"" + (schema.isEmpty() ? "" : schema + ".") + table + "\" at site \"" + site + "\"";
    }
}

package io.intarsia.federation.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;

/**
 * Something that is refused because of an object at a site, since it might not give what one PostgreSQL would.
 *
 * @param refused such as {@code moving a row of table "parcel" to another fragment}
 * @param cause names the object and its site
 * @param outright whether every such statement is refused, whatever its rows
 */
public record StatementRestriction(String refused, String cause, String remedy, boolean outright) {
    public SqlError error() {
        return SqlState.FEATURE_NOT_SUPPORTED.error(refused + " is not supported: " + cause + "; " + remedy);
    }
}

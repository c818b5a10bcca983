package io.intarsia.federation.catalog.objects;

import io.intarsia.sql.dependency.RelationName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What a physical table has beyond its definition and its {@link SiteObject}s. None of it changes a statement's answer while
 * the table stays where it is, so it is read only before the table is built anew.
 *
 * @param rules what restricts or holds its rows, or relies on the table, such as {@code domain percent of column "score"}
 * @param tuning what only concerns its storage and speed
 * @param referrers the foreign keys to it
 * @param parents the tables that show its rows too, since it is their partition or inherits from them
 */
public record TableProperties(
        List<String> rules,
        List<String> tuning,
        List<Grant> grants,
        List<Referrer> referrers,
        List<RelationName> parents) {
    /**
     * A right of somebody other than the current user.
     *
     * @param grantee empty for PUBLIC
     * @param privilege as GRANT spells it, or {@link #OWNER}
     */
    public record Grant(Optional<String> grantee, String privilege, Optional<String> column, boolean grantable) {
        public static final String OWNER = "OWNER";
    }

    /** A foreign key of some table. */
    public record Referrer(RelationName table, String constraint) {}

    public static TableProperties empty() {
        return new TableProperties(
                new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }
}

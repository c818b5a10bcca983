package io.intarsia.federation.catalog.objects;

import io.intarsia.sql.dependency.Dependencies;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.dependency.TriggerRowEffect;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Something that a site has attached to one of its relations, and that can affect a statement on it. */
public sealed interface SiteObject {
    RelationName relation();

    /**
     * The query of a view.
     *
     * @param query in PostgreSQL's spelling of names; empty while a relation that it reads is being altered
     * @param checksRows whether it is WITH CHECK OPTION
     * @param runsAsAnother whether it reads with the rights of an owner who is not the current user
     * @param granted what the current user may do with it
     */
    record ViewDefinition(
            RelationName relation,
            boolean materialized,
            Optional<String> query,
            boolean checksRows,
            boolean runsAsAnother,
            Set<RelationOperation> granted,
            Dependencies uses)
            implements SiteObject {}

    /**
     * Code that the site runs when rows are written: an enabled trigger, a rule, or a column's ON UPDATE.
     *
     * @param title such as {@code trigger "stamp"}
     * @param columns those of UPDATE OF; none if every UPDATE counts
     */
    record Trigger(
            RelationName relation,
            String title,
            Set<RelationOperation> operations,
            Timing timing,
            List<String> columns,
            TriggerRowEffect effect,
            Dependencies uses)
            implements SiteObject {
        /** When it runs. */
        public enum Timing {
            /** For each row, before it is written or instead of that. */
            BEFORE_ROW,
            /** For each row, once the statement has written them all. */
            AFTER_ROW,
            /** Once for the statement. */
            STATEMENT,
            /** Once for the statement, which it rewrites. What it does to its own table is not among its uses. */
            RULE
        }
    }

    /**
     * A table's row-level security, where it is enabled.
     *
     * @param active false for a user who bypasses it
     */
    record RowSecurity(RelationName relation, boolean active) implements SiteObject {}

    /**
     * A policy that names the current user.
     *
     * @param conditions the text of USING and of WITH CHECK; empty while the table is being altered
     */
    record Policy(
            RelationName relation,
            String name,
            Set<RelationOperation> operations,
            boolean permissive,
            Optional<List<String>> conditions,
            Dependencies uses)
            implements SiteObject {}

    /**
     * A constraint that means more than a plain key or foreign key on its columns does.
     *
     * @param compared those of its columns in which two rows must be equal to conflict
     * @param referenced the table to which a foreign key refers
     */
    record Constraint(
            RelationName relation,
            String name,
            Kind kind,
            List<String> columns,
            List<String> compared,
            Optional<RelationName> referenced)
            implements SiteObject {
        /** What is special. A constraint that is special in two ways is listed twice. */
        public enum Kind {
            EXCLUSION("is an exclusion constraint"),
            NULLS_NOT_DISTINCT("is NULLS NOT DISTINCT"),
            OWN_EQUALITY("compares by a nondeterministic collation, an operator class or a period"),
            DEFERRABLE("is DEFERRABLE"),
            INITIALLY_DEFERRED("is INITIALLY DEFERRED"),
            MATCH_FULL("is MATCH FULL"),
            SETS_SOME_COLUMNS("sets only some of its columns on delete");

            private final String predicate;

            Kind(String predicate) {
                this.predicate = predicate;
            }
        }

        /** Such as {@code constraint "card_key" is NULLS NOT DISTINCT}. */
        public String describe() {
            return "constraint \"" + name + "\" " + kind.predicate;
        }
    }

    /** A column under a collation that takes different texts for equal. */
    record NondeterministicCollation(RelationName relation, String column, String name) implements SiteObject {}

    /**
     * A check, a default or a domain that uses a routine or a sequence.
     *
     * @param isDefault whether it is computed only for a row that gives the column no value
     */
    record StoredExpression(RelationName relation, String title, boolean isDefault, Dependencies uses)
            implements SiteObject {}

    /** Another table that a statement on this one reaches without naming it. */
    record Propagation(RelationName relation, RelationName other, Link link) implements SiteObject {
        /** How the other table stands to this one. */
        public enum Link {
            /** A partition, or a table that inherits. */
            CHILD,
            /** The table of which this one is a partition. */
            PARENT,
            /** A table whose foreign key deletes or changes its rows when this one's are deleted. */
            ON_DELETE,
            /** A table whose foreign key changes its rows when this one's get another key. */
            ON_UPDATE
        }
    }
}

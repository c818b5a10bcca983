package io.intarsia.federation.sequence;

import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.xa.site.Site;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/** Finds the sequences that a site has of its own. */
public interface SequenceCatalog {
    /** The name is in the site's SQL. The site is not asked before the sequence is used. */
    SiteSequence named(Site site, String name);

    /** The sequence behind a column, if the column is an identity whose sequence the site's catalog does not list. */
    default Optional<SiteSequence> ofIdentity(Site site, FragmentCopy copy, TableColumn column) {
        return Optional.empty();
    }

    /**
     * Where the sequence stands that feeds a column. Values that sessions of the site have cached count as handed out.
     *
     * @param mayDraw whether a value may be drawn to find out, for a user who may not just look
     * @return empty if the site does not tell this user
     */
    Optional<SequencePosition> position(
            Connection connection, PhysicalTable copy, String column, Sequence own, boolean mayDraw)
            throws SQLException;
}

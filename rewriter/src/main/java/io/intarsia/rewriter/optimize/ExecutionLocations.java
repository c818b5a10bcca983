package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.localize.Localizer;
import java.util.List;

/** The places that can run a query. */
public interface ExecutionLocations {
    /** Where a fragment can be read. */
    List<String> of(Localizer.FragmentScan scan);

    /** Where a query that reads no table runs; none for the driver. */
    List<String> ofTableless();

    Dialect dialect(String site);

    /** Those of the sites that give the query PostgreSQL's meaning. */
    List<String> ableToRun(Relation query, List<String> sites);
}

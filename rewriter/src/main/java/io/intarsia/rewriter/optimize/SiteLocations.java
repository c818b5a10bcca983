package io.intarsia.rewriter.optimize;

import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.localize.Localizer;
import io.intarsia.rewriter.render.SiteStatements;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Statistics;
import java.util.ArrayList;
import java.util.List;

/**
 * The federation's sites. One can run a query exactly if the query can be written in its dialect.
 *
 * @param sendsArrays false for a plan that must work however long the statement's arrays are
 */
record SiteLocations(Schema schema, Statistics statistics, boolean sendsArrays) implements ExecutionLocations {
    @Override
    public List<String> of(Localizer.FragmentScan scan) {
        List<String> up = scan.sites().stream().filter(statistics::isUp).toList();
        return up.isEmpty() ? scan.sites() : up;
    }

    @Override
    public List<String> ofTableless() {
        return List.of();
    }

    @Override
    public Dialect dialect(String site) {
        return schema.dialect(site);
    }

    @Override
    public List<String> ableToRun(Relation query, List<String> sites) {
        SiteStatements statements = new SiteStatements(schema);
        return sites.stream()
                .filter(site -> statements
                        .query(query, site, new ArrayList<>())
                        .filter(sql -> sendsArrays
                                || sql.bindings().stream()
                                        .allMatch(binding -> binding.type().element() == null))
                        .isPresent())
                .toList();
    }
}

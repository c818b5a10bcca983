package io.intarsia.rewriter.explain;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expression.Parameter;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation.Remote;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Lookup;
import io.intarsia.rewriter.algebra.Relation.Sort;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.localize.Localizer;
import io.intarsia.rewriter.optimize.ExecutionLocations;
import io.intarsia.rewriter.optimize.Planner;
import io.intarsia.rewriter.render.FederationDialect;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Statistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rewrites a query over fragments by planning it for one imaginary site, which holds them all and can say everything. */
final class LevelQueries implements ExecutionLocations {
    private static final List<String> THE_SITE = List.of("federation");

    private final TransparencyLevel level;
    private final List<@Nullable Object> arguments;
    private final Planner planner;

    LevelQueries(TransparencyLevel level, List<@Nullable Object> arguments, Schema schema, Statistics statistics) {
        this.level = level;
        this.arguments = arguments;
        this.planner = new Planner(schema, statistics, List.of());
    }

    Relation rewrite(Relation query) {
        return plain(planner.place(withArguments(query), this));
    }

    private Relation withArguments(Relation relation) {
        return relation.map(this::withArguments, this::withArguments);
    }

    Expression withArguments(Expression expression) {
        if (expression instanceof Parameter parameter) {
            return new Literal(arguments.get(parameter.index()), parameter.type());
        }
        Expression result = expression.map(this::withArguments);
        return expression instanceof NestedQuery && result instanceof NestedQuery nested
                ? nested.withQuery(withArguments(nested.query()))
                : result;
    }

    /** Takes out the operators that only say where and how the work is done. */
    private Relation plain(Relation placed) {
        Relation relation = placed.map(this::plain, expression -> Expressions.mapQueries(expression, this::plain));
        if (relation instanceof Remote || relation instanceof Shipment) {
            return relation.inputs().get(0);
        } else if (relation instanceof Lookup lookup) {
            return Relations.filter(
                    lookup.input(),
                    Expressions.and(IntStream.range(0, lookup.keys().size())
                            .mapToObj(index -> Expressions.equal(
                                    lookup.keys().get(index), lookup.probes().get(index)))
                            .toList()));
        } else if (relation instanceof Union union && !union.order().isEmpty()) {
            return new Sort(new Union(union.columns(), union.inputs(), List.of()), union.order());
        } else if (relation instanceof Scan scan
                && level == TransparencyLevel.LANGUAGE
                && scan.site().isEmpty()) {
            return new Scan(
                    scan.table(),
                    scan.fragment(),
                    scan.fragment().map(fragment -> fragment.sites().get(0)),
                    scan.outputs());
        }
        return relation;
    }

    @Override
    public List<String> of(Localizer.FragmentScan scan) {
        return THE_SITE;
    }

    @Override
    public List<String> ofTableless() {
        return THE_SITE;
    }

    @Override
    public Dialect dialect(String site) {
        return FederationDialect.INSTANCE;
    }

    @Override
    public List<String> ableToRun(Relation query, List<String> sites) {
        return sites;
    }
}

package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.Condition.AnyRow;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Subquery;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.LeafRelation.Generate;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.dialect.SqlTemplates;
import io.intarsia.sql.function.ScalarFunction;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A site as the reader of one statement. While the text is being assembled, a parameter is a numbered mark between two
 * NULs, which no name can contain; so templates may repeat and reorder their operands freely.
 */
final class SiteRenderTarget implements RenderTarget {
    private static final char MARK = '\0';
    private static final int MOST_PARAMETERS = 30_000;

    private final String site;
    private final Dialect dialect;
    private final List<SiteSql.Binding> bindings = new ArrayList<>();
    private final Set<FragmentCopy> copies = new LinkedHashSet<>();
    private final List<Shipment> shipments;

    /** Adds the shipments that it meets to the list, which the renderings of one query for several sites share. */
    SiteRenderTarget(String site, Dialect dialect, List<Shipment> shipments) {
        this.site = site;
        this.dialect = dialect;
        this.shipments = shipments;
    }

    static boolean hasParameter(String sql) {
        return sql.indexOf(MARK) >= 0;
    }

    /** Whether the SQL is a lone parameter, whose type the dialect has no cast to state. */
    static boolean isUntypedParameter(String sql) {
        return sql.charAt(0) == MARK && sql.indexOf(MARK, 1) == sql.length() - 1;
    }

    @Override
    public Dialect dialect() {
        return dialect;
    }

    @Override
    public String table(Scan scan) {
        FragmentCopy copy = copy(scan);
        copies.add(copy);
        return copy.table();
    }

    @Override
    public String column(Scan scan, String alias, TableColumn column) {
        FragmentCopy.StoredColumn stored = copy(scan).column(column);
        return SqlTemplates.fill(stored.reading(), List.of(alias + "." + stored.name()));
    }

    @Override
    public String name(Scan scan, TableColumn column) {
        return copy(scan).column(column).name();
    }

    private FragmentCopy copy(Scan scan) {
        return scan.fragment().orElseThrow().copyAt(site);
    }

    @Override
    public boolean takesAsValue(Expression expression) {
        return !Expressions.anyNode(
                expression,
                node -> node instanceof AnyRow
                        || (node instanceof Subquery subquery && !(subquery.query() instanceof Shipment))
                        || (node instanceof Call call
                                && (!call.function().runsInDriver()
                                        || call.function().volatility() == ScalarFunction.Volatility.VOLATILE)));
    }

    @Override
    public boolean computes(Expression node) {
        return !(node instanceof Call call)
                || call.function().sites().isEmpty()
                || call.function().sites().contains(site);
    }

    @Override
    public String value(Expression expression) {
        return parameter(new SiteSql.Value(Expressions.mapQueries(expression, query -> ((Shipment) query).rows())));
    }

    @Override
    public List<String> arrays(Shipment shipment) {
        if (!shipments.contains(shipment)) {
            shipments.add(shipment);
        }
        NotPushable.unless(
                shipment.columns().stream().noneMatch(column -> column.type().element() != null), "arrays of arrays");
        return shipment.columns().stream()
                .map(column -> parameter(new SiteSql.Shipped(shipments.indexOf(shipment), column)))
                .toList();
    }

    @Override
    public String function(Generate generate, List<String> arguments) {
        throw new NotPushable(generate.function().name());
    }

    private String parameter(SiteSql.Binding binding) {
        String template = NotPushable.require(dialect.parameter(binding.type()), binding.type());
        bindings.add(binding);
        return SqlTemplates.withParameter(template, MARK + Integer.toString(bindings.size() - 1) + MARK);
    }

    SiteSql finish(String marked, SiteSql.Effect effect) {
        StringBuilder text = new StringBuilder();
        List<SiteSql.Binding> ordered = new ArrayList<>();
        int copied = 0;
        for (int start = marked.indexOf(MARK); start >= 0; start = marked.indexOf(MARK, copied)) {
            int end = marked.indexOf(MARK, start + 1);
            text.append(marked, copied, start).append('?');
            ordered.add(bindings.get(Integer.parseInt(marked, start + 1, end, 10)));
            copied = end + 1;
        }
        NotPushable.unless(ordered.size() <= MOST_PARAMETERS, "so many parameters");
        return new SiteSql(
                site, text.append(marked, copied, marked.length()).toString(), ordered, List.copyOf(copies), effect);
    }
}

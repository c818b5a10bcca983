package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.schema.Schema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The SQL that sites are sent. An empty answer means that the site's dialect cannot say the statement. Any column that
 * is not the scan's own is bound as a {@link SiteSql.Value}, like every other value that the driver can compute.
 */
public final class SiteStatements {
    private final Schema schema;

    public SiteStatements(Schema schema) {
        this.schema = schema;
    }

    /** A query whose scans name fragments. Its shipments are added to the list, if they are not there yet. */
    public Optional<SiteSql> query(Relation query, String site, List<Shipment> shipments) {
        SiteSql.Effect effect = Relations.isVolatile(query)
                ? SiteSql.Effect.WRITE
                : Relations.anyNode(query, Lock.class::isInstance) ? SiteSql.Effect.LOCK : SiteSql.Effect.READ;
        return attempt(site, shipments, effect, target -> new QueryWriter(target).nested(query, RenderScope.EMPTY));
    }

    /** The values and the condition read the scan's columns, and hold no subquery. */
    public Optional<SiteSql> update(Scan scan, String site, Map<TableColumn, Expression> values, Expression condition) {
        return change(scan, site, writer -> writer.update(writable(scan, site, values), condition));
    }

    public Optional<SiteSql> delete(Scan scan, String site, Expression condition) {
        return change(scan, site, writer -> writer.delete(condition));
    }

    private Optional<SiteSql> change(Scan scan, String site, Function<DmlWriter, String> statement) {
        return attempt(
                site, new ArrayList<>(), SiteSql.Effect.WRITE, target -> statement.apply(new DmlWriter(target, scan)));
    }

    /** Leaves out the columns that the site computes itself. */
    private static Map<TableColumn, Expression> writable(Scan scan, String site, Map<TableColumn, Expression> values) {
        Map<TableColumn, Expression> named = new LinkedHashMap<>(values);
        named.keySet().removeIf(column -> stored(scan, site, column).writing() == FragmentCopy.Writing.NEVER);
        return named;
    }

    private static FragmentCopy.StoredColumn stored(Scan scan, String site, TableColumn column) {
        return scan.fragment().orElseThrow().copyAt(site).column(column);
    }

    private Optional<SiteSql> attempt(
            String site, List<Shipment> shipments, SiteSql.Effect effect, Function<RenderTarget, String> statement) {
        SiteRenderTarget target = new SiteRenderTarget(site, schema.dialect(site), shipments);
        try {
            return Optional.of(target.finish(statement.apply(target), effect));
        } catch (NotPushable refusal) {
            return Optional.empty();
        }
    }
}

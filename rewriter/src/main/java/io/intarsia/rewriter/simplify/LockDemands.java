package io.intarsia.rewriter.simplify;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.Relation.Lock.Demand;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SharedRowsId;
import java.util.HashSet;
import java.util.Set;

/**
 * Tells each lock how many of its rows will be read. PostgreSQL locks a row only when the query above asks for it, and a
 * queue whose LIMIT stands outside the subquery, view or WITH query that says SKIP LOCKED relies on that.
 */
public final class LockDemands {
    /** The names of the shared rows that some reader reads to their end. */
    private final Set<SharedRowsId> readInFull = new HashSet<>();

    private LockDemands() {}

    public static Relation apply(Relation query) {
        return Relations.anyNode(query, Lock.class::isInstance) ? new LockDemands().visit(query, Demand.ALL) : query;
    }

    private Relation visit(Relation relation, Demand demand) {
        if (relation instanceof Relation.With with) {
            Relation body = visit(with.body(), demand);
            Demand ofDefinition = readInFull.contains(with.name()) ? Demand.ALL : Demand.UNKNOWN;
            return new Relation.With(with.name(), visit(with.definition(), ofDefinition), body);
        }
        if (relation instanceof LeafRelation.SharedScan scan && demand == Demand.ALL) {
            readInFull.add(scan.name());
        }
        Demand below = below(relation, demand);
        Relation result = relation.map(input -> visit(input, below), this::visit);
        return result instanceof Lock lock
                ? new Lock(lock.input(), lock.targets(), lock.strength(), lock.waiting(), lock.recheck(), demand)
                : result;
    }

    private Expression visit(Expression expression) {
        Expression result = expression.map(this::visit);
        boolean exists =
                result instanceof Expression.Subquery subquery && subquery.use() == Expression.Subquery.Use.EXISTS;
        return result instanceof NestedQuery nested
                ? nested.withQuery(visit(nested.query(), exists ? Demand.UNKNOWN : Demand.ALL))
                : result;
    }

    private static Demand below(Relation relation, Demand demand) {
        if (relation instanceof Relation.Limit limit) {
            return demand == Demand.ALL && !limit.count().equals(Relation.Limit.NONE) ? Demand.LIMITED : demand;
        } else if (relation instanceof Relation.Project) {
            return demand;
        }
        boolean needsAll = relation instanceof Relation.Sort
                || relation instanceof Relation.Aggregate
                || relation instanceof Relation.SetOperation;
        return needsAll || demand == Demand.ALL ? Demand.ALL : Demand.UNKNOWN;
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.sql.syntax.Query;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The FOR UPDATE and FOR SHARE clauses of one SELECT, and the tables that they lock. */
final class LockingClauseBinder {
    private record Mode(Relation.Lock.Strength strength, Relation.Lock.Waiting waiting) {}

    private final List<Query.Locking> clauses;
    private final Map<Mode, List<LeafRelation.Scan>> targets = new LinkedHashMap<>();
    private final List<Expression> mergedConditions = new ArrayList<>();
    private final Set<String> lockable = new HashSet<>();

    LockingClauseBinder(List<Query.Locking> clauses) {
        this.clauses = clauses;
    }

    static SqlError refusal(String construct) {
        return SqlState.FEATURE_NOT_SUPPORTED.error("FOR UPDATE and FOR SHARE are not allowed with " + construct);
    }

    void forbid(boolean present, String construct) {
        if (present && !clauses.isEmpty()) {
            throw refusal(construct);
        }
    }

    /** Notes a table of FROM. Of several clauses for it, the strongest lock and the shortest wait win. */
    void add(LeafRelation.Scan scan, String name) {
        List<Query.Locking> applying = applying(name);
        if (!applying.isEmpty()) {
            Query.Strength strength = Collections.max(
                    applying.stream().map(Query.Locking::strength).toList());
            Query.WaitPolicy policy = Collections.max(
                    applying.stream().map(Query.Locking::waitPolicy).toList());
            Mode mode = new Mode(
                    Relation.Lock.Strength.valueOf(strength.name()), Relation.Lock.Waiting.valueOf(policy.name()));
            targets.computeIfAbsent(mode, key -> new ArrayList<>()).add(scan);
        }
    }

    /**
     * Binds a subquery or view of FROM, whose tables the clauses lock too. A simple one is merged into this SELECT, as
     * PostgreSQL does, so that only the rows which pass this one's conditions and LIMIT are locked.
     */
    UnprojectedQuery subquery(Query query, @Nullable String name, NameScope outer) {
        UnprojectedQuery rows = QueryBinder.nested(pushInto(query, name), outer).resolved();
        if (!(rows.input() instanceof Relation.Lock lock)
                || !QueryBinder.isPlain(query)
                || rows.values().stream()
                        .anyMatch(value -> Expressions.isVolatile(value) || Expressions.hasQuery(value))) {
            return rows.computed();
        }
        targets.computeIfAbsent(new Mode(lock.strength(), lock.waiting()), key -> new ArrayList<>())
                .addAll(lock.targets());
        mergedConditions.add(lock.recheck());
        return new UnprojectedQuery(lock.input(), rows.fields());
    }

    private Query pushInto(Query query, @Nullable String name) {
        List<Query.Locking> locking = new ArrayList<>(query.locking());
        if (!(query.body() instanceof Query.ValuesList)) {
            applying(name)
                    .forEach(clause ->
                            locking.add(new Query.Locking(clause.strength(), List.of(), clause.waitPolicy())));
        }
        return new Query(
                query.with(), query.body(), query.orderBy(), query.limit(), query.withTies(), query.offset(), locking);
    }

    /** Locks the input's rows, which came from these joins and passed this condition. */
    Relation apply(Relation input, Relation from, Expression where, List<RangeVariable> ranges) {
        clauses.forEach(clause -> clause.tables().forEach(name -> requireLockable(name, ranges)));
        if (clauses.isEmpty()) {
            return input;
        }
        List<Expression> conditions = new ArrayList<>(mergedConditions);
        conditions.add(where);
        addJoinConditions(from, conditions);
        Relation result = input;
        for (Map.Entry<Mode, List<LeafRelation.Scan>> entry : targets.entrySet()) {
            Mode mode = entry.getKey();
            result = new Relation.Lock(
                    result, entry.getValue(), mode.strength(), mode.waiting(), Expressions.and(conditions));
        }
        return result;
    }

    private void addJoinConditions(Relation from, List<Expression> conditions) {
        if (!(from instanceof Join join)) {
            return;
        }
        if (join.kind() == Join.Kind.INNER) {
            conditions.add(join.condition());
            addJoinConditions(join.right(), conditions);
        } else if (isLocked(join.right()) || (join.kind() == Join.Kind.FULL && isLocked(join.left()))) {
            throw refusal("the nullable side of an outer join");
        }
        if (join.kind() != Join.Kind.FULL) {
            addJoinConditions(join.left(), conditions);
        }
    }

    private boolean isLocked(Relation relation) {
        return Relations.anyNode(
                relation,
                node -> node instanceof LeafRelation.Scan
                        && targets.values().stream().anyMatch(scans -> scans.contains(node)));
    }

    private void requireLockable(String name, List<RangeVariable> ranges) {
        if (lockable.contains(name)) {
            return;
        }
        throw ranges.stream().anyMatch(range -> name.equals(range.name()))
                ? refusal("\"" + name + "\", which is a join, function or WITH query")
                : SqlState.UNDEFINED_TABLE.error(
                        "relation \"" + name + "\" in FOR UPDATE or FOR SHARE clause not found in FROM clause");
    }

    private List<Query.Locking> applying(@Nullable String name) {
        if (name != null) {
            lockable.add(name);
        }
        return clauses.stream()
                .filter(clause -> clause.tables().isEmpty()
                        || (name != null && clause.tables().contains(name)))
                .toList();
    }
}

package io.intarsia.federation.write;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.render.SiteStatements;
import io.intarsia.sql.type.SqlType;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Has the sites run a {@link PushableWrite} on many rows of several copies at READ COMMITTED, without shipping a row.
 *
 * <p>It locks the matching rows at each first copy, and then counts the matching rows in one state of all sites. The
 * locked rows are among those, so equal counts mean that they are all, and that none is on its way between fragments.
 * The statement then changes at least these rows in each copy, and by its count no other. If any count is off, another
 * transaction has got in between, and the rows must go through the driver after all.
 */
final class BulkWrite {
    /** The queries that count a fragment's matching rows, with and without locking them. */
    private record Counting(BoundSiteStatement locking, BoundSiteStatement plain) {}

    private final Column count = new Column("count", SqlType.BIGINT);
    private final CompiledWriteTarget target;
    private final Expression condition;
    private final WriteCompileContext compilation;
    private final Map<Fragment, Optional<Counting>> countings = new ConcurrentHashMap<>();

    BulkWrite(CompiledWriteTarget target, Expression condition, WriteCompileContext compilation) {
        this.target = target;
        this.condition = condition;
        this.compilation = compilation;
    }

    /** The number of rows changed; empty if nothing is changed, and the driver has to take over. */
    OptionalLong run(
            List<Fragment> fragments,
            Function<Fragment, List<BoundSiteStatement>> statements,
            StatementExecution execution) {
        List<Counting> queries = fragments.stream()
                .flatMap(fragment -> countings.computeIfAbsent(fragment, this::counting).stream())
                .toList();
        if (queries.size() < fragments.size()) {
            return OptionalLong.empty();
        }
        Transaction transaction = execution.transaction();
        List<Long> locked = queries.stream()
                .map(query -> count(query.locking(), StatementIntent.LOCK, execution))
                .toList();
        List<Long> matching = transaction.readAfresh(
                fragments.stream()
                        .flatMap(fragment -> fragment.sites().stream())
                        .toList(),
                () -> queries.stream()
                        .map(query -> count(query.plain(), StatementIntent.READ, execution))
                        .toList());
        if (!locked.equals(matching)) {
            return OptionalLong.empty();
        }
        int savepoint = transaction.savepoint();
        boolean exact = IntStream.range(0, fragments.size())
                .allMatch(index -> locked.get(index) == 0
                        || statements.apply(fragments.get(index)).stream()
                                .allMatch(copy -> copy.update(execution) == locked.get(index)));
        if (!exact) {
            transaction.rollbackTo(savepoint);
        }
        transaction.release(savepoint);
        return exact
                ? OptionalLong.of(locked.stream().mapToLong(Long::longValue).sum())
                : OptionalLong.empty();
    }

    /** The query that locks and counts the matching rows at a fragment's first copy. */
    Optional<BoundSiteStatement> locking(Fragment fragment) {
        return countings.computeIfAbsent(fragment, this::counting).map(Counting::locking);
    }

    private long count(BoundSiteStatement query, StatementIntent intent, StatementExecution execution) {
        return (Long)
                requireNonNull(query.query(List.of(count), intent, execution).get(0)[0]);
    }

    private Optional<Counting> counting(Fragment fragment) {
        LeafRelation.Scan scan = target.scanOf(fragment);
        Relation rows = Relations.filter(scan, condition);
        Relation locked = new Relation.Lock(
                rows, List.of(scan), Relation.Lock.Strength.NO_KEY_UPDATE, Relation.Lock.Waiting.WAIT, condition);
        return counter(locked, fragment)
                .flatMap(locking -> counter(rows, fragment).map(plain -> new Counting(locking, plain)));
    }

    private Optional<BoundSiteStatement> counter(Relation rows, Fragment fragment) {
        Relation query = new Relation.Aggregate(rows, List.of(), Map.of(count, CallBuilder.aggregate("count")));
        return new SiteStatements(compilation.schema())
                .query(query, fragment.copies().get(0).site(), new ArrayList<>())
                .map(sql -> new BoundSiteStatement(sql, compilation));
    }
}

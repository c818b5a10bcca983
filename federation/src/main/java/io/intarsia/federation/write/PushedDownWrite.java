package io.intarsia.federation.write;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.write.CompiledWrite.Result;
import io.intarsia.federation.write.CompiledWrite.Step;
import io.intarsia.federation.write.table.CopyStatements;
import io.intarsia.federation.write.table.RowWriter;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteFootprints;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.optimize.NondeterministicCollations;
import io.intarsia.rewriter.render.SiteStatements;
import io.intarsia.sql.type.SqlType;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.transaction.StatementIntent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An UPDATE or DELETE that is sent to the copies as it is, when the arguments make that provably the same:
 *
 * <ul>
 *   <li>It reaches one copy, which can wait for rows. A row that moves out of that fragment meanwhile no longer satisfies the condition.
 *   <li>It gives a key. Once a first copy has changed the row, that row is locked and the only one. If none has, the
 *       row may be on its way between two of the fragments; nothing has changed, and the driver takes over.
 *   <li>The transaction has a snapshot, which is the same at all copies, and a site refuses a row that is newer.
 * </ul>
 *
 * <p>Otherwise each site would choose its rows at another moment, so that copies could come to differ and a moving row
 * could be missed.
 */
final class PushedDownWrite implements WriteStrategy {

    /** Up to so many fragments are tried one after the other; more are searched at once, by a query. */
    private static final int MOST_TRIED = 4;

    /** From so many rows on it is quicker to have the sites count them twice than to ship them. */
    private static final long MANY_ROWS = 2000;

    private final CompiledWriteTarget target;
    private final PushableWrite form;
    private final FragmentPruner reach;
    private final Map<Fragment, List<BoundSiteStatement>> sendings = new HashMap<>();
    private final Map<Fragment, BoundSiteStatement> queries = new HashMap<>();
    private final Set<Fragment> takingArrays = new HashSet<>();
    private final BulkWrite bulk;
    private final ReturningProjection returning;
    private final List<Column> returned;
    private final StatementFootprint.Requests shortest;
    private final LazyValue<RoutedWrite> routed;

    private PushedDownWrite(
            CompiledWriteTarget target,
            PushableWrite form,
            List<Column> returned,
            ReturningProjection returning,
            LazyValue<RoutedWrite> routed,
            WriteCompileContext compilation) {
        this.target = target;
        this.form = form;
        this.reach = new FragmentPruner(target.write().target(), form.condition(), compilation);
        this.bulk = new BulkWrite(target, form.condition(), compilation);
        this.returned = returned;
        this.returning = returning;
        this.routed = routed;
        // What the site has committed by itself could not be undone if RETURNING then failed.
        boolean mayFailLater = !target.write().returning().values().stream().allMatch(Column.class::isInstance);
        this.shortest = form.guarded() || mayFailLater
                ? StatementFootprint.Requests.MANY
                : StatementFootprint.Requests.ONE_SHORT;
    }

    static Optional<WriteStrategy> of(Write write, LazyValue<RoutedWrite> routed, WriteCompileContext compilation) {
        CompiledWriteTarget target = new CompiledWriteTarget(write, false, compilation);
        PushableWrite form = PushableWrite.of(target).orElse(null);
        if (form == null || (!write.returning().isEmpty() && !form.pinned())) {
            return Optional.empty();
        }
        NondeterministicCollations.check(form.asQuery(write));
        Set<Column> read = write.returning().values().stream()
                .flatMap(value -> Expressions.columns(value).stream())
                .collect(Collectors.toSet());
        List<Column> returned = write.written().keySet().stream()
                .filter(column -> read.isEmpty() || read.contains(column))
                .toList();
        return ReturningProjection.of(write, returned, compilation)
                .map(returning -> new PushedDownWrite(target, form, returned, returning, routed, compilation))
                .filter(direct -> direct.render(compilation))
                .map(WriteStrategy.class::cast);
    }

    /** Returns whether every copy's dialect can say the statement. */
    private boolean render(WriteCompileContext compilation) {
        SiteStatements statements = new SiteStatements(compilation.schema());

        List<TableColumn> wanted = returned.stream()
                .map(column -> requireNonNull(target.write().written().get(column)))
                .toList();
        for (Fragment fragment : reach.candidates()) {
            List<BoundSiteStatement> copies = new ArrayList<>();
            for (CopyStatements copy : target.table().copies(fragment)) {
                Optional<SiteSql> rendered = render(statements, fragment, copy);
                if (copies.isEmpty() && !copy.waitsForLocks() && form.pinned()) {
                    rendered = rendered.flatMap(write ->
                            bulk.locking(fragment).flatMap(locking -> copy.lockingFirst(write, locking.sql())));
                }
                if (rendered.isEmpty()) {
                    return false;
                }
                SiteSql sql = rendered.get();
                if (copies.isEmpty() && !returning.isEmpty()) {
                    queries.put(fragment, new BoundSiteStatement(copy.returning(sql, deletes(), wanted), compilation));
                }
                copies.add(new BoundSiteStatement(sql, compilation));
            }
            sendings.put(fragment, copies);
            if (copies.stream().anyMatch(BoundSiteStatement::sendsArray)) {
                takingArrays.add(fragment);
            }
        }
        return true;
    }

    private Optional<SiteSql> render(SiteStatements statements, Fragment fragment, CopyStatements copy) {
        LeafRelation.Scan scan = target.scanOf(fragment);
        if (deletes()) {
            return statements.delete(scan, copy.site(), form.condition());
        }
        Map<TableColumn, Expression> values = new LinkedHashMap<>();
        form.values()
                .forEach((column, value) -> values.put(
                        column, copy.prints(column) ? new Expression.Cast(value, SqlType.TEXT, true) : value));
        return values.keySet().stream().allMatch(copy::takes)
                ? statements.update(scan, copy.site(), values, form.condition())
                : Optional.empty();
    }

    private boolean deletes() {
        return target.write().kind() == Write.Kind.DELETE;
    }

    private List<BoundSiteStatement> copies(Fragment fragment) {
        return requireNonNull(sendings.get(fragment));
    }

    private boolean isOneCopy(List<Fragment> fragments) {
        return fragments.size() == 1 && fragments.get(0).copies().size() == 1;
    }

    private boolean fits(List<Fragment> fragments, StatementExecution execution) {
        return takingArrays.isEmpty()
                || fragments.stream()
                        .filter(takingArrays::contains)
                        .flatMap(fragment -> copies(fragment).stream())
                        .allMatch(copy -> copy.fits(execution));
    }

    private boolean applies(List<Fragment> fragments, StatementExecution execution) {
        if (!fits(fragments, execution)) {
            return false;
        }
        if (WriteFootprints.hasSnapshot(execution)) {
            // The driver must know the rows that leave a table which it searches.
            WritableTable table = target.table();
            return !(table.isSearched() && (deletes() || table.isKeyless()));
        }
        if (form.pinned()) {
            return fragments.size() <= MOST_TRIED;
        }
        return fragments.isEmpty()
                || (isOneCopy(fragments)
                        && target.table().copies(fragments.get(0)).get(0).waitsForLocks());
    }

    @Override
    public StatementFootprint footprint(StatementExecution execution) {
        List<Fragment> fragments = reach.fragments(execution);
        if (!applies(fragments, execution)) {
            return routed.get().footprint(execution);
        }
        if (isOneCopy(fragments)) {
            List<StatementFootprint.Copy> copy =
                    target.table().copies(fragments.get(0)).get(0).footprint();
            return new StatementFootprint(copy, copy, shortest);
        }
        return footprintOfSeveral(fragments, execution);
    }

    /** Without a snapshot the sites need not be seen at one moment, so no read is declared. */
    private StatementFootprint footprintOfSeveral(Collection<Fragment> fragments, StatementExecution execution) {
        List<StatementFootprint.Copy> copies =
                WriteFootprints.allCopies(fragments.isEmpty() ? target.fragments() : fragments);
        return new StatementFootprint(
                WriteFootprints.hasSnapshot(execution) ? copies : List.of(), copies, StatementFootprint.Requests.MANY);
    }

    @Override
    public Result run(StatementExecution execution) {
        List<Fragment> fragments = reach.fragments(execution);
        if (!applies(fragments, execution)) {
            return runThroughDriver(fragments, execution);
        }
        if (fragments.isEmpty()) {
            target.checkIdle(operation -> true);
        }
        List<@Nullable Object[]> rows = new ArrayList<>(0);
        long count = 0;
        for (int index = 0; index < fragments.size() && !(form.pinned() && count > 0); index++) {
            count += send(fragments.get(index), execution, rows);
        }
        if (count == 0 && mayMissRow(fragments, execution)) {
            return routed.get().takeOver(execution);
        }
        return new Result(new long[] {count}, rows.isEmpty() ? Rows.NONE : Rows.of(rows));
    }

    private boolean mayMissRow(List<Fragment> fragments, StatementExecution execution) {
        return form.guarded() || (fragments.size() > 1 && !WriteFootprints.hasSnapshot(execution));
    }

    private Result runThroughDriver(List<Fragment> fragments, StatementExecution execution) {
        if (form.pinned() || WriteFootprints.hasSnapshot(execution) || !fits(fragments, execution)) {
            return routed.get().run(execution);
        }
        return routed.get().runIfFewerThan(MANY_ROWS, execution).orElseGet(() -> {
            OptionalLong count = bulk.run(fragments, this::copies, execution);
            return count.isPresent()
                    ? new Result(new long[] {count.getAsLong()}, Rows.NONE)
                    : routed.get().takeOver(execution);
        });
    }

    private long send(Fragment fragment, StatementExecution execution, List<@Nullable Object[]> rows) {
        List<BoundSiteStatement> copies = copies(fragment);
        BoundSiteStatement query = queries.get(fragment);
        long count;
        if (query == null) {
            count = copies.get(0).update(execution);
        } else {
            List<@Nullable Object[]> written = query.query(returned, StatementIntent.WRITE, execution);
            written.forEach(row -> rows.add(returning.of(row, execution)));
            count = written.size();
        }
        for (int index = 1; count > 0 && index < copies.size(); index++) {
            repeat(copies.get(index), count, execution);
        }
        return count;
    }

    private void repeat(BoundSiteStatement later, long expected, StatementExecution execution) {
        long count = later.update(execution);
        if (count != expected) {
            RowWriter writer = new RowWriter(target.table(), execution);
            writer.awaitCommits(later.sql().site());
            if (count > 0 || later.update(execution) != expected) {
                throw writer.copiesDiffer(later.sql().site());
            }
        }
    }

    /** The runs of a batch keep their order within a copy; between copies it cannot matter, as no row moves. */
    @Override
    public Optional<StatementFootprint> batchFootprint(
            StatementExecution execution, List<@Nullable Object[]> argumentSets) {
        if (form.guarded() || !returning.isEmpty()) {
            return Optional.empty();
        }
        Set<Fragment> reached = new LinkedHashSet<>();
        for (var arguments : argumentSets) {
            execution.rebind(arguments);
            List<Fragment> fragments = reach.fragments(execution);
            if (!(fragments.isEmpty() || isOneCopy(fragments)) || !applies(fragments, execution)) {
                return Optional.empty();
            }
            reached.addAll(fragments);
        }
        return Optional.of(footprintOfSeveral(reached, execution));
    }

    /** The runs of a batch that go to one copy: the index of each, and its values. */
    private record Share(BoundSiteStatement sending, List<Integer> runs, List<@Nullable Object[]> valueSets) {}

    @Override
    public Result runBatch(StatementExecution execution, List<@Nullable Object[]> argumentSets) {
        Map<Fragment, Share> shares = new TreeMap<>(Comparator.comparingInt(target.table()::position));
        for (int run = 0; run < argumentSets.size(); run++) {
            execution.rebind(argumentSets.get(run));
            for (Fragment fragment : reach.fragments(execution)) {
                Share share = shares.computeIfAbsent(
                        fragment, key -> new Share(copies(key).get(0), new ArrayList<>(), new ArrayList<>()));
                share.runs().add(run);
                share.valueSets().add(share.sending().values(execution));
            }
        }
        long[] counts = new long[argumentSets.size()];
        // One site after the other, so that two batches take their locks in the same order of fragments.
        for (Share share : shares.values()) {
            int[] changed = execution.client().batch(share.sending().sql(), share.valueSets());
            for (int index = 0; index < changed.length; index++) {
                counts[share.runs().get(index)] = changed[index];
            }
        }
        return new Result(counts, Rows.NONE);
    }

    @Override
    public List<Step> steps(StatementExecution execution) {
        List<Fragment> fragments = reach.fragments(execution);
        if (!applies(fragments, execution)) {
            return routed.get().steps(execution);
        }
        List<SiteSql> statements = new ArrayList<>();
        for (Fragment fragment : fragments) {
            statements.add(
                    queries.getOrDefault(fragment, copies(fragment).get(0)).sql());
            copies(fragment).stream().skip(1).forEach(later -> statements.add(later.sql()));
        }

        return List.of(new Step(
                target.title() + " at the sites"
                        + (mayMissRow(fragments, execution) ? "; through the driver if they find no row" : ""),
                statements,
                List.of()));
    }
}

package io.intarsia.federation.write.table;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.federation.write.table.WriteRestrictions.Occasion;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.xa.transaction.StatementIntent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows of one table to every copy of their fragments. All first copies are written at once, then all second
 * ones, and so on: whoever else wants one of the rows meets this transaction at its first copy.
 */
public final class RowWriter {
    /** A locked row, and its new values. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Replacement(
            @Nullable Object[] before, @Nullable Object[] after) {}

    private static final int ROWS_IN_STATEMENT = 64;
    private static final int MOST_PARAMETERS = 30_000;

    private final WritableTable table;
    private final StatementExecution execution;
    private final Map<RelationOperation, Integer> statements = new ConcurrentHashMap<>();

    public RowWriter(WritableTable table, StatementExecution execution) {
        this.table = table;
        this.execution = execution;
    }

    public void insert(Map<Fragment, List<@Nullable Object[]>> rows) {
        eachCopy(rows, (copy, items, expected) -> insert(copy, items));
    }

    public void delete(Map<Fragment, List<@Nullable Object[]>> rows) {
        eachCopy(rows, (copy, items, expected) -> {
            long count = table.isKeyless()
                    ? deleteKeyless(copy, items)
                    : deleteByKey(copy, items, expected < 0 && !sitesCascade() ? items.size() : expected);
            if (count < items.size()) {
                table.restrictions().check(Occasion.SKIPPED_ROW, RelationOperation.DELETE);
            }
            return count;
        });
    }

    public void update(Map<Fragment, List<Replacement>> rows, List<TableColumn> assigned) {
        eachCopy(rows, (copy, items, expected) -> update(copy, copy.writable(assigned), items));
    }

    private interface CopyWork<T> {
        /** Returns the number of rows changed; {@code expected} is that of the first copy, or -1 for the first copy. */
        long run(CopyStatements copy, List<T> items, long expected);
    }

    private <T> void eachCopy(Map<Fragment, List<T>> rows, CopyWork<T> work) {
        WriteFootprints.touch(execution, rows.keySet(), true);
        Map<Fragment, Long> counts = new ConcurrentHashMap<>();
        List<Fragment> fragments = List.copyOf(rows.keySet());
        for (int round = 0; !fragments.isEmpty(); round++) {
            int position = round;
            execution.checkCancelled();
            SiteThreads.atOnce(
                    fragments, fragment -> fragment.copies().get(position).site(), fragment -> {
                        long count = work.run(
                                table.copies(fragment).get(position),
                                requireNonNull(rows.get(fragment)),
                                counts.getOrDefault(fragment, -1L));
                        counts.put(fragment, count);
                        return count;
                    });
            fragments = fragments.stream()
                    .filter(fragment -> fragment.copies().size() > position + 1)
                    .toList();
        }
    }

    private long insert(CopyStatements copy, List<@Nullable Object[]> rows) {
        // A site tests its own foreign keys after each statement, so rows that may refer to each other travel together.
        boolean together = table.outgoing().stream()
                        .anyMatch(reference ->
                                reference.atSomeSite() && reference.parent().equals(table))
                || table.restrictions().has(Occasion.SEVERAL_STATEMENTS, RelationOperation.INSERT);
        int size = Math.min(together ? rows.size() : ROWS_IN_STATEMENT, mostRowsInStatement(copy));
        int inFull = rows.size() - rows.size() % size;
        countStatements(RelationOperation.INSERT, rows.size() / size + rows.size() % size);
        if (inFull > 0) {
            send(
                    copy.insert(size),
                    RowChunks.split(rows.subList(0, inFull), size).stream()
                            .map(piece -> copy.values(copy.inserted(), piece))
                            .toList());
        }
        if (inFull < rows.size()) {
            send(
                    copy.insertOne(),
                    rows.subList(inFull, rows.size()).stream()
                            .map(copy::insertion)
                            .toList());
        }
        return rows.size();
    }

    int mostRowsInStatement(CopyStatements copy) {
        int width = copy.inserted().size();
        return width == 0 || !copy.insertsRowsAtomically() ? 1 : MOST_PARAMETERS / width;
    }

    /** To be called before statements are sent. A trigger that runs for each may allow only one for a copy. */
    void countStatements(RelationOperation operation, int more) {
        if (statements.merge(operation, more, Integer::sum)
                > table.definition().fragments().get(0).copies().size()) {
            table.restrictions().check(Occasion.SEVERAL_STATEMENTS, operation);
        }
    }

    /** Whether a site's own cascade may have taken some of the rows already, so that only the copies' counts must agree. */
    private boolean sitesCascade() {
        return table.outgoing().stream()
                .anyMatch(reference -> reference.atSomeSite() && reference.onDelete() == ForeignKey.Reaction.CASCADE);
    }

    private long deleteByKey(CopyStatements copy, List<@Nullable Object[]> rows, long expected) {
        List<List<@Nullable Object[]>> pieces = RowChunks.splitFor(table.identity(), rows);
        countStatements(RelationOperation.DELETE, pieces.size());
        LongSupplier deletion = () -> pieces.stream()
                .mapToLong(piece -> send(copy.delete(copy.matchingStored(table.identity(), piece))))
                .sum();
        long count = deletion.getAsLong();
        if (count < expected) {
            awaitCommits(copy.site());
            count += deletion.getAsLong();
        }
        if (count < expected) {
            table.restrictions().check(Occasion.SKIPPED_ROW, RelationOperation.DELETE);
            throw copiesDiffer(copy.site());
        }
        return count;
    }

    private long deleteKeyless(CopyStatements copy, List<@Nullable Object[]> rows) {
        List<List<String>> pieces = RowChunks.split(addresses(copy, rows), RowChunks.ROWS);
        countStatements(RelationOperation.DELETE, pieces.size());
        return pieces.stream()
                .mapToLong(piece -> send(copy.delete(copy.at(piece))))
                .sum();
    }

    private long update(CopyStatements copy, List<TableColumn> assigned, List<Replacement> rows) {
        if (assigned.isEmpty()) {
            return 0;
        }
        countStatements(RelationOperation.UPDATE, rows.size());
        List<SiteRequest> requests = updates(copy, assigned, rows);
        SiteSql sql = requests.get(0).sql();
        List<@Nullable Object[]> valueSets =
                requests.stream().map(SiteRequest::values).toList();
        List<@Nullable Object[]> missed = send(sql, valueSets);
        if (!missed.isEmpty()) {
            awaitCommits(copy.site());
            if (!send(sql, missed).isEmpty()) {
                table.restrictions().check(Occasion.SKIPPED_ROW, RelationOperation.UPDATE);
                throw copiesDiffer(copy.site());
            }
        }
        return rows.size();
    }

    /** The update of each row. All have the same SQL. */
    List<SiteRequest> updates(CopyStatements copy, List<TableColumn> assigned, List<Replacement> rows) {
        List<@Nullable Object[]> before = rows.stream().map(Replacement::before).toList();
        List<CopyStatements.Filter> filters = table.isKeyless()
                ? addresses(copy, before).stream()
                        .map(address -> copy.at(List.of(address)))
                        .toList()
                : before.stream()
                        .map(row -> copy.matchingStored(table.identity(), Collections.singletonList(row)))
                        .toList();
        SiteSql sql = copy.update(assigned, filters.get(0));
        List<SiteRequest> requests = new ArrayList<>();
        for (int index = 0; index < rows.size(); index++) {
            List<@Nullable Object> values = new ArrayList<>(Collections.nCopies(assigned.size(), null));
            values.addAll(filters.get(index).values());
            @Nullable Object[] valueSet = values.toArray();
            copy.assign(assigned, rows.get(index).after(), valueSet, 0);
            requests.add(new SiteRequest(sql, valueSet));
        }
        return requests;
    }

    /** A different physical row for each of the rows, in their order. */
    private List<String> addresses(CopyStatements copy, List<@Nullable Object[]> rows) {
        for (boolean waited = false; ; waited = true) {
            Map<String, Deque<String>> located =
                    new CopyReader(table, execution).locate(copy, rows, RowLockRequest.REMOVE);
            List<String> addresses = rows.stream()
                    .map(row -> located.getOrDefault(table.columns().image(row), new ArrayDeque<>())
                            .poll())
                    .filter(Objects::nonNull)
                    .toList();
            if (addresses.size() == rows.size()) {
                return addresses;
            }
            if (waited) {
                throw RetryLimit.overtaken(table);
            }
            awaitCommits(copy.site());
        }
    }

    /** A transaction that has committed at the first copy may be only prepared at a later one, its rows not yet visible. */
    public void awaitCommits(String site) {
        execution.transaction().readAfresh(List.of(site), () -> true);
    }

    public SqlError copiesDiffer(String site) {
        return SqlState.DATA_CORRUPTED.error("the copy of table \"" + table.name() + "\" at site \"" + site
                + "\" does not have the rows that its other copies have; `intarsia check --data` shows the difference");
    }

    private long send(SiteRequest request) {
        return execution.client().update(request.sql(), request.values(), StatementIntent.WRITE);
    }

    /** Returns the sets of values with which the statement changed no row. */
    private List<@Nullable Object[]> send(SiteSql sql, List<@Nullable Object[]> valueSets) {
        if (valueSets.size() == 1) {
            return send(new SiteRequest(sql, valueSets.get(0))) == 0 ? valueSets : List.of();
        }
        int[] counts = execution.client().batch(sql, valueSets);
        return IntStream.range(0, counts.length)
                .filter(index -> counts[index] == 0)
                .mapToObj(valueSets::get)
                .toList();
    }
}

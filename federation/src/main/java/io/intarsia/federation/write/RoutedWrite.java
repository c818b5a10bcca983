package io.intarsia.federation.write;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.write.CompiledWrite.Result;
import io.intarsia.federation.write.CompiledWrite.Step;
import io.intarsia.federation.write.change.RowChangeWriter;
import io.intarsia.federation.write.table.RetryLimit;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.federation.write.table.WriteFootprints;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.StatementBody;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.transaction.Transaction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Any statement that writes. All its parts first work out their changes and their results, and only then is anything
 * written: so no part sees what another does, and each row changes once.
 *
 * <p>A row that was found may be gone when it is to be locked. It may have been deleted, given another key or be on its
 * way to another fragment, and the sites cannot tell which. As nothing is written yet, the statement then starts again
 * from a later state. It keeps its locks, so each round has fewer rows to lose.
 */
final class RoutedWrite implements WriteStrategy {
    private static final int BLIND_RETRIES = 5;

    /** A WITH item or the statement's body: a write or a query. */
    private record Part(
            @Nullable SharedRowsId name,
            List<Column> columns,
            @Nullable ChangeSource write,
            @Nullable LazyValue<CompiledQuery> query) {
        List<CompiledQuery> queries() {
            return write == null
                    ? List.of(requireNonNull(query).get())
                    : Stream.concat(
                                    write.queries().stream(),
                                    write.target().returning().map(SuppliedRowsQuery::program).stream())
                            .toList();
        }
    }

    private final List<Part> parts = new ArrayList<>();
    private final List<CompiledWriteTarget> writeOrder;
    private final int parameterCount;

    RoutedWrite(BoundStatement statement, WriteCompileContext compilation) {
        this.parameterCount = compilation.parameterCount();
        List<Table> tables = Stream.concat(
                        statement.definitions().stream().map(BoundStatement.Definition::body),
                        Stream.of(statement.body()))
                .flatMap(body ->
                        body instanceof Write write ? Stream.of(write.target().table()) : Stream.empty())
                .toList();
        statement
                .definitions()
                .forEach(definition -> parts.add(part(definition.name(), definition.body(), tables, compilation)));
        parts.add(part(null, statement.body(), tables, compilation));
        this.writeOrder = WriteOrder.of(writes().map(ChangeSource::target).toList());
    }

    private static Part part(
            @Nullable SharedRowsId name, StatementBody body, List<Table> written, WriteCompileContext compilation) {
        if (body instanceof Write write) {
            CompiledWriteTarget target = new CompiledWriteTarget(
                    write, Collections.frequency(written, write.target().table()) > 1, compilation);
            target.readBack().ifPresent(wanted -> wanted.requireLateReturning(target, name == null));
            return new Part(
                    name,
                    body.columns(),
                    write.kind() == Write.Kind.INSERT
                            ? new InsertChangeSource(target, compilation)
                            : new UpdateChangeSource(target, compilation),
                    null);
        }
        return new Part(name, body.columns(), null, compilation.query((Relation) body));
    }

    private Stream<ChangeSource> writes() {
        return parts.stream().map(Part::write).filter(Objects::nonNull);
    }

    @Override
    public StatementFootprint footprint(StatementExecution execution) {
        List<StatementFootprint> footprints = new ArrayList<>();
        parts.forEach(part -> part.queries().forEach(query -> footprints.add(query.footprint(execution))));
        writes().forEach(write -> footprints.add(new StatementFootprint(
                List.of(), WriteFootprints.allCopies(write.fragments(execution)), StatementFootprint.Requests.MANY)));
        return WriteFootprints.union(footprints);
    }

    @Override
    public Result run(StatementExecution execution) {
        return run(execution, false, Long.MAX_VALUE).orElseThrow();
    }

    /** Runs a statement that began with another strategy's footprint, or has already locked something. */
    Result takeOver(StatementExecution execution) {
        forgetReads(execution);
        return run(execution, true, Long.MAX_VALUE).orElseThrow();
    }

    /** Empty, with nothing changed, if an UPDATE or DELETE finds so many rows. */
    Optional<Result> runIfFewerThan(long rows, StatementExecution execution) {
        return run(execution, false, rows);
    }

    private Optional<Result> run(StatementExecution execution, boolean late, long tooMany) {
        int blindRetries = 0;
        RetryLimit attempts = new RetryLimit();
        while (true) {
            WriteAttempt round = new WriteAttempt(execution, late || !attempts.isFirst(), tooMany);
            List<PendingWrite> outcomes = new ArrayList<>();
            Supplier<Result> result = gather(round, outcomes);
            if (round.foundTooMany()) {
                return Optional.empty();
            }
            WritableTable overtaken = round.overtaken().orElse(null);
            if (overtaken == null) {
                outcomes.sort(Comparator.comparingInt(outcome -> writeOrder.indexOf(outcome.target())));
                overtaken = write(outcomes, execution, blindRetries++ < BLIND_RETRIES);
            }
            if (overtaken == null) {
                return Optional.of(result.get());
            }
            if (WriteFootprints.hasSnapshot(execution)) {
                throw RetryLimit.overtaken(overtaken);
            }
            attempts.next(overtaken);
            forgetReads(execution);
        }
    }

    private void forgetReads(StatementExecution execution) {
        execution.rebind(
                IntStream.range(0, parameterCount).mapToObj(execution::argument).toArray());
    }

    /** Gives the statement's result, which is to be taken once the outcomes are written. */
    private Supplier<Result> gather(WriteAttempt round, List<PendingWrite> outcomes) {
        Supplier<Result> result = () -> new Result(new long[] {0}, Rows.NONE);
        for (Part part : parts) {
            PendingWrite outcome = part.write() == null ? null : part.write().gather(round);
            if (outcome != null) {
                outcomes.add(outcome);
            }
            if (round.overtaken().isPresent() || (outcome != null && outcome.hasFailed())) {
                break;
            }
            if (outcome != null && outcome.returnsLate()) {
                return () -> new Result(
                        new long[] {outcome.count()}, outcome.returned().readAndClose());
            }
            RowBuffer rows =
                    outcome == null ? round.read(requireNonNull(part.query()).get()) : outcome.returned();
            if (part.name() != null) {
                round.execution().supply(part.name(), part.columns(), rows);
            } else {
                result = () ->
                        new Result(new long[] {outcome == null ? rows.size() : outcome.count()}, rows.readAndClose());
            }
        }
        return result;
    }

    /** Returns null; or, having undone the writes, the table in which ON CONFLICT lost a race for a key. */
    private static @Nullable WritableTable write(
            List<PendingWrite> outcomes, StatementExecution execution, boolean mayRetryBlindly) {
        List<PendingWrite> upserts = outcomes.stream()
                .filter(outcome -> outcome.target().write().onConflict().isPresent()
                        && outcome.changes().inserts())
                .toList();
        if (upserts.isEmpty()) {
            write(outcomes, execution);
            return null;
        }
        execution.pause();
        Transaction transaction = execution.transaction();
        int savepoint = transaction.savepoint();
        try {
            write(outcomes, execution);
            transaction.release(savepoint);
            return null;
        } catch (SqlError failure) {
            if (!failure.is(SqlState.UNIQUE_VIOLATION)) {
                throw OnConflictResolver.unhandled(upserts, failure);
            }
            transaction.rollbackTo(savepoint);
            transaction.release(savepoint);
            // The rival's row may be gone again before it is looked for.
            boolean surely = mayRetryBlindly
                    && outcomes.size() == 1
                    && OnConflictResolver.handlesEveryDuplicate(outcomes.get(0).target());
            return upserts.stream()
                    .filter(outcome -> surely || outcome.lostRace())
                    .findFirst()
                    .orElseThrow(() -> OnConflictResolver.unhandled(upserts, failure))
                    .target()
                    .table();
        }
    }

    static void write(List<PendingWrite> outcomes, StatementExecution execution) {
        outcomes.forEach(outcome ->
                outcome.target().checkIdle(operation -> !outcome.changes().has(operation)));
        RowChangeWriter writer = new RowChangeWriter(execution);
        outcomes.forEach(outcome -> writer.write(outcome.changes()));
        writer.checkKeys();
        outcomes.forEach(PendingWrite::throwFailure);
        writer.finish();
    }

    @Override
    public List<Step> steps(StatementExecution execution) {
        List<Step> steps = new ArrayList<>();
        for (Part part : parts) {
            ChangeSource write = part.write();
            String text = write == null ? "Query" : write.target().summary(write.fragments(execution));
            List<CompiledQuery> queries = part.queries();
            // The stages after the first show only if they ask a site.
            steps.add(new Step(
                    part.name() == null ? text : "With " + part.name() + ": " + text,
                    List.of(),
                    queries.stream()
                            .filter(query -> query.equals(queries.get(0))
                                    || Relations.anyNode(query.plan(), SiteQuery.class::isInstance))
                            .toList()));
        }
        return steps;
    }
}

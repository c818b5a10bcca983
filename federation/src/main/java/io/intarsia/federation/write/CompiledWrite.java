package io.intarsia.federation.write;

import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.write.table.WritableTables;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.xa.isolation.StatementFootprint;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A compiled statement that writes. It is thread-safe and can be cached. */
public final class CompiledWrite {
    /**
     * What a statement did. All its work at the sites is done; the rows can be read until the execution is closed.
     *
     * @param counts the number of rows changed: one number, or one for each run of a batch
     * @param rows those of RETURNING, or of the query that follows the WITH items
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Result(long[] counts, Rows rows) {}

    /** One line of a plan, with the statements that it sends and the queries that it runs. */
    public record Step(String text, List<SiteSql> statements, List<CompiledQuery> queries) {}

    private final WriteStrategy strategy;

    private CompiledWrite(WriteStrategy strategy) {
        this.strategy = strategy;
    }

    /** Whether the statement needs this class, and not just a {@link CompiledQuery}. */
    public static boolean writes(BoundStatement statement) {
        return statement.body() instanceof Write || !statement.definitions().isEmpty();
    }

    /** The planner is kept, and called from any thread, for the queries that only some runs need. */
    public static CompiledWrite compile(
            BoundStatement statement, SchemaSnapshot schema, UnaryOperator<Relation> planner) {
        Object turn = new Object();
        UnaryOperator<Relation> inTurn = relation -> {
            synchronized (turn) {
                return planner.apply(relation);
            }
        };
        WriteCompileContext compilation = new WriteCompileContext(
                WritableTables.of(schema), inTurn, statement.parameters().size());
        LazyValue<RoutedWrite> routed = new LazyValue<>(() -> new RoutedWrite(statement, compilation));
        Optional<WriteStrategy> shorter = statement.definitions().isEmpty() && statement.body() instanceof Write write
                ? ValuesInsert.of(write, compilation).or(() -> PushedDownWrite.of(write, routed, compilation))
                : Optional.empty();
        return new CompiledWrite(shorter.orElseGet(routed));
    }

    /** What the statement will touch, given the execution's arguments. It may draw from sequences to know. */
    public StatementFootprint footprint(StatementExecution execution) {
        return strategy.footprint(execution);
    }

    /** The footprint as far as it is known without drawing from a sequence, for a statement that is not going to run. */
    public StatementFootprint expectedFootprint(StatementExecution execution) {
        return strategy.expectedFootprint(execution);
    }

    /** Runs the statement, once the transaction has begun it with its {@link #footprint}. */
    public Result run(StatementExecution execution) {
        return strategy.run(execution);
    }

    /** What a batch will touch if it can run as one statement; if it cannot, run its statements one by one. */
    public Optional<StatementFootprint> batchFootprint(
            StatementExecution execution, List<@Nullable Object[]> argumentSets) {
        return strategy.batchFootprint(execution, argumentSets);
    }

    /** Runs a batch that has a {@link #batchFootprint}. Both rebind the execution. */
    public Result runBatch(StatementExecution execution, List<@Nullable Object[]> argumentSets) {
        return strategy.runBatch(execution, argumentSets);
    }

    /** What a run with the execution's arguments would do, for EXPLAIN. */
    public List<Step> steps(StatementExecution execution) {
        return strategy.steps(execution);
    }
}

package io.intarsia.federation.write;

import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The rows of an INSERT, from any query. */
final class InsertChangeSource implements ChangeSource {
    private final CompiledWriteTarget target;
    private final LazyValue<CompiledQuery> query;
    private final Optional<OnConflictResolver> conflicts;

    InsertChangeSource(CompiledWriteTarget target, WriteCompileContext compilation) {
        this.target = target;
        Write write = target.write();
        Map<Column, Expression> row = new LinkedHashMap<>();
        for (TableColumn column : target.table().columns().columns()) {
            boolean omitted = target.readBack()
                    .filter(wanted -> wanted.omitted().contains(column))
                    .isPresent();
            row.put(
                    column.value().twin(),
                    omitted ? new Expression.Literal(null, column.type()) : valueOf(column, write));
        }
        this.query = compilation.query(new Relation.Project(write.source(), row));
        this.conflicts = write.onConflict().map(clause -> new OnConflictResolver(target, clause, compilation));
    }

    /** The value that an INSERT gives a column; null for a generated one, which is filled in later. */
    static Expression valueOf(TableColumn column, Write write) {
        return write.actions().get(0).values().getOrDefault(column, new Expression.Literal(null, column.type()));
    }

    @Override
    public CompiledWriteTarget target() {
        return target;
    }

    @Override
    public List<CompiledQuery> queries() {
        return Stream.concat(
                        Stream.of(query.get()),
                        conflicts.flatMap(OnConflictResolver::update).map(SuppliedRowsQuery::program).stream())
                .toList();
    }

    @Override
    public List<Fragment> fragments(StatementExecution execution) {
        return target.fragments();
    }

    @Override
    public PendingWrite gather(WriteAttempt round) {
        PendingWrite outcome = new PendingWrite(target, round, conflicts.isPresent());
        try (RowBuffer rows = round.read(query.get())) {
            if (conflicts.isPresent()) {
                conflicts.get().resolve(rows, outcome, round);
            } else {
                outcome.gather(() -> rows.read().drain(row -> outcome.insert(row.clone())));
            }
        }
        return outcome;
    }
}

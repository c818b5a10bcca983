package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.Term;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Binds INSERT, with its ON CONFLICT. */
final class InsertBinder {
    private final Command.InsertInto insert;
    private final NameScope scope;
    private final WriteTarget target;

    InsertBinder(Command.InsertInto insert, NameScope scope) {
        this.insert = insert;
        this.scope = scope;
        this.target = new WriteTarget(insert.table(), scope);
    }

    WriteBinder.Bound bind(List<SelectItem> returning) {

        Relation source = source(insert.source());
        Write.Action action = target.insertion(
                Expression.Literal.TRUE,
                target.filled(insert.columns(), source.columns().size()),
                source.columns());
        return target.finish(
                Write.Kind.INSERT,
                source,
                Expression.Literal.FALSE,
                List.of(action),
                Optional.ofNullable(insert.onConflict()).map(this::onConflict),
                returning,
                List.of(target.written().range()));
    }

    /** The rows to insert, with a column for each column that they fill, converted to its type. */
    private Relation source(@Nullable Query query) {
        if (query == null) {
            return LeafRelation.Values.ONE_ROW;
        }
        if (query.body() instanceof Query.ValuesList values && QueryBinder.isPlain(query)) {
            return values(values.rows());
        }
        UnprojectedQuery rows = QueryBinder.nested(query, scope);
        List<TableColumn> columns =
                target.filled(insert.columns(), rows.fields().size());
        List<Optional<Expression>> row =
                rows.values().stream().map(Optional::of).toList();
        return project(rows.input(), columns, target.inserted(columns, row, insert.overriding()));
    }

    private Relation values(List<List<Term>> terms) {
        NameScope inside = scope.nested().in(terms.size() == 1 ? ClauseKind.SINGLE_ROW : ClauseKind.VALUES);
        List<List<Optional<Expression>>> given =
                terms.stream().map(row -> SetClauseBinder.row(row, inside)).toList();
        List<TableColumn> columns = target.filled(insert.columns(), given.get(0).size());
        QueryBinder.requireSameLength(given);
        List<List<Expression>> rows = given.stream()
                .map(row -> target.inserted(columns, row, insert.overriding()))
                .toList();
        SetReturningCalls sets = inside.block().sets();
        return sets.results().isEmpty()
                ? new LeafRelation.Values(twins(columns), rows)
                : project(sets.expand(LeafRelation.Values.ONE_ROW, rows.get(0)), columns, rows.get(0));
    }

    private static Relation project(Relation input, List<TableColumn> columns, List<Expression> values) {
        return new UnprojectedQuery(
                        input,
                        values.stream().map(value -> new NamedValue("", value)).toList())
                .onto(twins(columns));
    }

    private static List<Column> twins(List<TableColumn> columns) {
        return columns.stream().map(column -> column.value().twin()).toList();
    }

    private Write.OnConflict onConflict(Command.ConflictClause clause) {
        ConflictArbiters arbiters = ConflictArbiters.of(clause, target.before(), scope);
        TargetRow proposed = target.newRow(new FromItem.Alias("excluded", List.of()));
        Map<Column, TableColumn> excluded = proposed.scan().outputs();
        if (clause.assignments().isEmpty()) {
            return new Write.OnConflict(
                    arbiters.keys(),
                    arbiters.computed(),
                    excluded,
                    new Write.Action(Write.Match.MATCHED, Expression.Literal.TRUE, Write.Effect.NOTHING, Map.of()));
        }
        NameScope both = scope.seeing(List.of(target.before().range(), proposed.range()));
        Expression condition = both.condition(clause.where(), ClauseKind.WHERE);
        return new Write.OnConflict(
                arbiters.keys(),
                arbiters.computed(),
                excluded,
                SetClauseBinder.update(Write.Match.MATCHED, condition, clause.assignments(), target, both));
    }
}

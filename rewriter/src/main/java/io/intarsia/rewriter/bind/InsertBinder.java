package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Source;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.schema.Key;
import io.intarsia.rewriter.schema.Table;
import io.intarsia.rewriter.schema.TableColumn;
import io.intarsia.rewriter.syntax.Command;
import io.intarsia.rewriter.syntax.FromItem;
import io.intarsia.rewriter.syntax.Query;
import io.intarsia.rewriter.syntax.Target;
import io.intarsia.rewriter.syntax.Term;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Binds INSERT, with its ON CONFLICT. */
final class InsertBinder {
    private final Command.InsertInto insert;
    private final Scope scope;
    private final WriteTarget target;

    InsertBinder(Command.InsertInto insert, Scope scope) {
        this.insert = insert;
        this.scope = scope;
        this.target = new WriteTarget(insert.table(), scope);
    }

    Writes.Bound bind(List<Target> returning) {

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
            return Source.Values.ONE_ROW;
        }
        if (query.body() instanceof Query.ValuesList values && QueryBinder.isPlain(query)) {
            return values(values.rows());
        }
        Selection rows = QueryBinder.nested(query, scope);
        List<TableColumn> columns =
                target.filled(insert.columns(), rows.fields().size());
        List<Optional<Expression>> row =
                rows.values().stream().map(Optional::of).toList();
        return project(rows.input(), columns, target.inserted(columns, row, insert.overriding()));
    }

    private Relation values(List<List<Term>> terms) {
        Scope inside = scope.nested().in(terms.size() == 1 ? Clause.SINGLE_ROW : Clause.VALUES);
        List<List<Optional<Expression>>> given =
                terms.stream().map(row -> Assignments.row(row, inside)).toList();
        List<TableColumn> columns = target.filled(insert.columns(), given.get(0).size());
        QueryBinder.requireSameLength(given);
        List<List<Expression>> rows = given.stream()
                .map(row -> target.inserted(columns, row, insert.overriding()))
                .toList();
        SetCalls sets = inside.block().sets();
        return sets.results().isEmpty()
                ? new Source.Values(twins(columns), rows)
                : project(sets.expand(Source.Values.ONE_ROW, rows.get(0)), columns, rows.get(0));
    }

    private static Relation project(Relation input, List<TableColumn> columns, List<Expression> values) {
        return new Selection(
                        input,
                        values.stream().map(value -> new Field("", value)).toList())
                .onto(twins(columns));
    }

    private static List<Column> twins(List<TableColumn> columns) {
        return columns.stream().map(column -> column.value().twin()).toList();
    }

    private Write.OnConflict onConflict(Command.ConflictClause clause) {
        List<Key> arbiters = arbiters(clause);
        TargetRow proposed = target.newRow(new FromItem.Alias("excluded", List.of()));
        Map<Column, TableColumn> excluded = proposed.scan().outputs();
        if (clause.assignments().isEmpty()) {
            return new Write.OnConflict(
                    arbiters,
                    excluded,
                    new Write.Action(Write.Match.MATCHED, Expression.Literal.TRUE, Write.Effect.NOTHING, Map.of()));
        }
        Scope both = scope.seeing(List.of(target.before().range(), proposed.range()));
        Expression condition = both.condition(clause.where(), Clause.WHERE);
        return new Write.OnConflict(
                arbiters,
                excluded,
                Assignments.update(Write.Match.MATCHED, condition, clause.assignments(), target, both));
    }

    private List<Key> arbiters(Command.ConflictClause clause) {
        Table table = target.before().scan().table();
        if (clause.constraint() != null) {
            return List.of(constraint(table, clause.constraint()));
        }
        if (clause.key().isEmpty()) {
            if (!clause.assignments().isEmpty()) {
                throw SqlState.SYNTAX_ERROR.error(
                        "ON CONFLICT DO UPDATE requires inference specification or constraint name");
            }
            return table.keys();
        }
        Scope row = scope.seeing(List.of(target.before().range())).in(Clause.WHERE);
        Set<Optional<TableColumn>> columns =
                row.bind(clause.key()).stream().map(target.before()::column).collect(Collectors.toSet());
        // A key over all rows serves for any predicate, which is only checked.
        row.condition(clause.keyWhere(), Clause.WHERE);
        List<Key> keys = table.keys().stream()
                .filter(key ->
                        columns.equals(key.columns().stream().map(Optional::of).collect(Collectors.toSet())))
                .toList();
        if (keys.isEmpty()) {
            throw SqlState.INVALID_COLUMN_REFERENCE.error(
                    "there is no unique constraint on \"" + table.name() + "\" matching the ON CONFLICT specification");
        }
        return keys;
    }

    private static Key constraint(Table table, String name) {
        if (table.checks().stream().anyMatch(check -> check.name().equals(name))
                || table.foreignKeys().stream().anyMatch(key -> key.name().equals(name))) {
            throw SqlState.WRONG_OBJECT_TYPE.error("constraint \"" + name + "\" in ON CONFLICT clause is not a key");
        }
        return table.keys().stream()
                .filter(key -> key.name().equals(name))
                .findFirst()
                .orElseThrow(() -> SqlState.UNDEFINED_OBJECT.error(
                        "constraint \"" + name + "\" for table \"" + table.name() + "\" does not exist"));
    }
}

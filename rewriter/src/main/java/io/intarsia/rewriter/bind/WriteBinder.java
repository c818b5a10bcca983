package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.Term;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Binds a statement that writes: UPDATE and DELETE itself, the other two through their own binders. */
final class WriteBinder {
    /** A write, and the columns of its RETURNING. */
    record Bound(Write write, List<NamedValue> returned) {}

    private WriteBinder() {}

    /** Binds a write that is an item of WITH. */
    static Bound nested(Command command, NameScope outer) {
        NameScope scope = outer.nested();
        CteBinder tables = CteBinder.bind(command.with(), scope, false);
        Bound bound = bind(command, scope.with(tables), List.of());
        CteBinder.Resolved resolved = tables.resolve(bound.write());
        if (!resolved.definitions().isEmpty()) {
            throw SqlError.unsupported("a volatile or twice-read WITH query inside a data-modifying WITH item");
        }
        return new Bound((Write) resolved.body(), bound.returned());
    }

    /**
     * Binds a write whose WITH clause the scope already holds.
     *
     * @param keys what it returns if it has no RETURNING
     */
    static Bound bind(Command command, NameScope scope, List<SelectItem> keys) {
        UnaryOperator<List<SelectItem>> returning = written -> written.isEmpty() ? keys : written;
        if (command instanceof Command.InsertInto insert) {
            return new InsertBinder(insert, scope).bind(returning.apply(insert.returning()));
        }
        if (command instanceof Command.MergeInto merge) {
            return new MergeBinder(merge, scope).bind(returning.apply(merge.returning()));
        }
        if (command instanceof Command.UpdateSet update) {
            return change(
                    new WriteTarget(update.table(), scope),
                    update.from(),
                    update.where(),
                    update.assignments(),
                    returning.apply(update.returning()),
                    scope);
        }
        Command.DeleteFrom delete = (Command.DeleteFrom) command;
        return change(
                new WriteTarget(delete.table(), scope),
                delete.using(),
                delete.where(),
                List.of(),
                returning.apply(delete.returning()),
                scope);
    }

    /** An UPDATE, or without assignments a DELETE. */
    private static Bound change(
            WriteTarget target,
            List<FromItem> items,
            @Nullable Term where,
            List<Command.SetClause> assignments,
            List<SelectItem> returning,
            NameScope outer) {
        List<RangeVariable> before = List.of(target.before().range());
        FromBinder.From from = new FromBinder(
                        outer.seeing(RangeVariable.marked(before, RangeVariable.Trait.FORBIDDEN)),
                        new LockingClauseBinder(List.of()))
                .bind(items);
        NameScope scope = outer.seeing(RangeVariable.together(before, from.ranges()));
        Expression condition = Expressions.and(target.before().visible(), scope.condition(where, ClauseKind.WHERE));
        Write.Action action = assignments.isEmpty()
                ? new Write.Action(Write.Match.MATCHED, Expression.Literal.TRUE, Write.Effect.DELETE, Map.of())
                : SetClauseBinder.update(Write.Match.MATCHED, Expression.Literal.TRUE, assignments, target, scope);
        return target.finish(
                assignments.isEmpty() ? Write.Kind.DELETE : Write.Kind.UPDATE,
                from.relation(),
                condition,
                List.of(action),
                Optional.empty(),
                returning,
                RangeVariable.together(List.of(target.written().range()), from.ranges()));
    }
}

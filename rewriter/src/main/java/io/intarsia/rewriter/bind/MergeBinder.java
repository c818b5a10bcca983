package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.Target;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Binds MERGE. */
final class MergeBinder {
    private final Command.MergeInto merge;
    private final Scope scope;
    private final WriteTarget target;
    private final FromBinder.From source;

    MergeBinder(Command.MergeInto merge, Scope scope) {
        this.merge = merge;
        this.scope = scope;
        this.target = new WriteTarget(merge.table(), scope);
        this.source = new FromBinder(scope, new RowLocks(List.of())).bind(List.of(merge.source()));
    }

    Writes.Bound bind(List<Target> returning) {
        Set<Command.Match> exhausted = EnumSet.noneOf(Command.Match.class);
        for (Command.MergeWhen clause : merge.clauses()) {
            if (exhausted.contains(clause.match())) {
                throw SqlState.SYNTAX_ERROR.error("unreachable WHEN clause specified after unconditional WHEN clause");
            }
            if (clause.condition() == null) {
                exhausted.add(clause.match());
            }
        }
        return target.finish(
                Write.Kind.MERGE,
                source.relation(),
                Expressions.and(
                        target.before().visible(), seeing(Command.Match.MATCHED).condition(merge.on(), Clause.JOIN)),
                merge.clauses().stream().map(this::action).toList(),
                Optional.empty(),
                returning,
                Range.together(returnedSource(), List.of(target.written().range())));
    }

    private List<Range> returnedSource() {
        return merge.clauses().stream().anyMatch(clause -> clause.match() == Command.Match.NOT_MATCHED_BY_SOURCE)
                ? Range.marked(source.ranges(), Range.Trait.OUTER_JOINED)
                : source.ranges();
    }

    private Scope seeing(Command.Match match) {
        return scope.seeing(
                switch (match) {
                    case MATCHED ->
                        Range.together(source.ranges(), List.of(target.before().range()));
                    case NOT_MATCHED_BY_SOURCE -> List.of(target.before().range());
                    case NOT_MATCHED_BY_TARGET -> source.ranges();
                });
    }

    private Write.Action action(Command.MergeWhen clause) {
        Scope visible = seeing(clause.match());
        Write.Match match = Write.Match.valueOf(clause.match().name());
        Expression condition = Expressions.and(
                match == Write.Match.NOT_MATCHED_BY_SOURCE ? target.before().visible() : Expression.Literal.TRUE,
                visible.condition(clause.condition(), Clause.WHEN));
        if (clause.step() instanceof Command.ThenUpdate update) {
            return Assignments.update(match, condition, update.assignments(), target, visible);
        }
        if (clause.step() instanceof Command.ThenInsert insert) {
            List<Optional<Expression>> row = Assignments.row(insert.values(), visible.in(Clause.VALUES));
            List<TableColumn> columns = target.filled(insert.columns(), row.size());
            return target.insertion(condition, columns, target.inserted(columns, row, insert.overriding()));
        }
        Write.Effect effect = clause.step() instanceof Command.ThenDelete ? Write.Effect.DELETE : Write.Effect.NOTHING;
        return new Write.Action(match, condition, effect, Map.of());
    }
}

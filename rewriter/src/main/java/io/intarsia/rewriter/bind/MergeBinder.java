package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.SelectItem;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Binds MERGE. */
final class MergeBinder {
    private final Command.MergeInto merge;
    private final NameScope scope;
    private final WriteTarget target;
    private final FromBinder.From source;

    MergeBinder(Command.MergeInto merge, NameScope scope) {
        this.merge = merge;
        this.scope = scope;
        this.target = new WriteTarget(merge.table(), scope);
        this.source = new FromBinder(scope, new LockingClauseBinder(List.of())).bind(List.of(merge.source()));
    }

    WriteBinder.Bound bind(List<SelectItem> returning) {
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
                        target.before().visible(),
                        seeing(Command.Match.MATCHED).condition(merge.on(), ClauseKind.JOIN)),
                merge.clauses().stream().map(this::action).toList(),
                Optional.empty(),
                returning,
                RangeVariable.together(
                        returnedSource(), List.of(target.written().range())));
    }

    private List<RangeVariable> returnedSource() {
        return merge.clauses().stream().anyMatch(clause -> clause.match() == Command.Match.NOT_MATCHED_BY_SOURCE)
                ? RangeVariable.marked(source.ranges(), RangeVariable.Trait.OUTER_JOINED)
                : source.ranges();
    }

    private NameScope seeing(Command.Match match) {
        return scope.seeing(
                switch (match) {
                    case MATCHED ->
                        RangeVariable.together(
                                source.ranges(), List.of(target.before().range()));
                    case NOT_MATCHED_BY_SOURCE -> List.of(target.before().range());
                    case NOT_MATCHED_BY_TARGET -> source.ranges();
                });
    }

    private Write.Action action(Command.MergeWhen clause) {
        NameScope visible = seeing(clause.match());
        Write.Match match = Write.Match.valueOf(clause.match().name());
        Expression condition = Expressions.and(
                match == Write.Match.NOT_MATCHED_BY_SOURCE ? target.before().visible() : Expression.Literal.TRUE,
                visible.condition(clause.condition(), ClauseKind.WHEN));
        if (clause.step() instanceof Command.ThenUpdate update) {
            return SetClauseBinder.update(match, condition, update.assignments(), target, visible);
        }
        if (clause.step() instanceof Command.ThenInsert insert) {
            List<Optional<Expression>> row = SetClauseBinder.row(insert.values(), visible.in(ClauseKind.VALUES));
            List<TableColumn> columns = target.filled(insert.columns(), row.size());
            return target.insertion(condition, columns, target.inserted(columns, row, insert.overriding()));
        }
        Write.Effect effect = clause.step() instanceof Command.ThenDelete ? Write.Effect.DELETE : Write.Effect.NOTHING;
        return new Write.Action(match, condition, effect, Map.of());
    }
}

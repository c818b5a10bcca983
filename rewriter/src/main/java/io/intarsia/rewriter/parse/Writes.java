package io.intarsia.rewriter.parse;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.syntax.Command;
import io.intarsia.rewriter.syntax.FromItem;
import io.intarsia.rewriter.syntax.Query;
import io.intarsia.rewriter.syntax.Target;
import io.intarsia.rewriter.syntax.Term;
import io.intarsia.rewriter.syntax.WithClause;
import java.util.List;
import net.sf.jsqlparser.statement.ReturningClause;
import net.sf.jsqlparser.statement.Statement;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.insert.InsertConflictAction;
import net.sf.jsqlparser.statement.insert.InsertConflictTarget;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.merge.MergeInsert;
import net.sf.jsqlparser.statement.merge.MergeOperation;
import net.sf.jsqlparser.statement.merge.MergeSide;
import net.sf.jsqlparser.statement.merge.MergeUpdate;
import net.sf.jsqlparser.statement.update.Update;
import net.sf.jsqlparser.statement.update.UpdateSet;
import org.jspecify.annotations.Nullable;

/** Translates JSqlParser's reading of a write's outline. */
final class Writes {
    private final Outline outline;
    private final WithClause with;

    Writes(Outline outline, WithClause with) {
        this.outline = outline;
        this.with = with;
    }

    Command write() {
        return outline.translate(this::write);
    }

    private Command write(Statement statement) {
        if (statement instanceof Insert insert) {
            return insert(insert);
        }
        if (statement instanceof Update update) {
            return new Command.UpdateSet(
                    with,
                    outline.take(update.getTable()),
                    assignments(update.getUpdateSets()),
                    outline.take(update.getFromItem(), List.of()),
                    outline.condition(update.getWhere()),
                    returning(update.getReturningClause()));
        }
        if (statement instanceof Delete delete) {
            return new Command.DeleteFrom(
                    with,
                    outline.take(delete.getTable()),
                    outline.take(first(delete.getUsingFromItemList()), List.of()),
                    outline.condition(delete.getWhere()),
                    returning(delete.getReturningClause()));
        }
        return merge((Merge) statement);
    }

    private Command insert(Insert insert) {
        WriteOutliner.Destination into = outline.take(insert.getTable());
        Query source = insert.isOnlyDefaultValues() ? null : new Queries(outline).operand(insert.getSelect());
        Command.ConflictClause conflict = insert.getConflictAction() == null
                ? null
                : conflict(insert.getConflictTarget(), insert.getConflictAction());
        return new Command.InsertInto(
                with,
                into.table(),
                into.columns(),
                into.overriding(),
                source,
                conflict,
                returning(insert.getReturningClause()));
    }

    private Command.ConflictClause conflict(@Nullable InsertConflictTarget target, InsertConflictAction action) {
        boolean updates = action.getUpdateSets() != null;
        if (target == null) {
            if (updates) {
                throw SqlState.SYNTAX_ERROR.error(
                        "ON CONFLICT DO UPDATE requires inference specification or constraint name");
            }
            return new Command.ConflictClause(List.of(), null, null, List.of(), null);
        }
        String constraint = target.getConstraintName() == null ? null : outline.take(target.getConstraintName());
        List<Term> key =
                constraint == null ? outline.take(target.getIndexElements().get(0)) : List.of();
        Term keyWhere = outline.condition(target.getWhereExpression());
        List<Command.SetClause> assignments = updates ? assignments(action.getUpdateSets()) : List.of();
        return new Command.ConflictClause(
                key, keyWhere, constraint, assignments, outline.condition(action.getWhereExpression()));
    }

    private Command merge(Merge merge) {
        if (with.recursive()) {
            throw SqlState.SYNTAX_ERROR.error("WITH RECURSIVE is not supported for MERGE statement");
        }
        FromItem.Named table = outline.take(merge.getTable());
        List<FromItem> sources = outline.take(merge.getFromItem());
        if (sources.size() > 1 || merge.getOperations().isEmpty()) {
            throw SqlState.SYNTAX_ERROR.error(
                    "MERGE takes one table or join after USING, and at least one WHEN clause");
        }
        Term on = outline.take(merge.getOnCondition());
        List<Command.MergeWhen> clauses =
                merge.getOperations().stream().map(this::when).toList();
        return new Command.MergeInto(with, table, sources.get(0), on, clauses, returning(merge.getReturningClause()));
    }

    private Command.MergeWhen when(MergeOperation operation) {
        if (operation instanceof MergeUpdate update) {
            Command.Match match =
                    update.getSide() == MergeSide.SOURCE ? Command.Match.NOT_MATCHED_BY_SOURCE : Command.Match.MATCHED;
            return new Command.MergeWhen(
                    match,
                    outline.condition(update.getAndPredicate()),
                    outline.take(update.getUpdateSets().get(0).getColumn(0)));
        }
        MergeInsert insert = (MergeInsert) operation;
        return new Command.MergeWhen(
                Command.Match.NOT_MATCHED_BY_TARGET,
                outline.condition(insert.getAndPredicate()),
                outline.take(insert.getValues().get(0)));
    }

    private List<Command.SetClause> assignments(List<UpdateSet> sets) {
        return outline.take(sets.get(0).getColumn(0));
    }

    private List<Target> returning(@Nullable ReturningClause clause) {
        return outline.take(first(clause), List.of());
    }

    private static @Nullable Object first(@Nullable List<?> nodes) {
        return nodes == null || nodes.isEmpty() ? null : nodes.get(0);
    }
}

package io.intarsia.rewriter.parse;

import io.intarsia.rewriter.syntax.FromItem;
import io.intarsia.rewriter.syntax.Query;
import io.intarsia.rewriter.syntax.Term;
import io.intarsia.rewriter.syntax.WindowClause;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.statement.select.ExceptOp;
import net.sf.jsqlparser.statement.select.IntersectOp;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SetOperation;
import net.sf.jsqlparser.statement.select.SetOperationList;

/** Translates JSqlParser's reading of a query's outline. It lists joins and set operations flat; here they are nested. */
final class Queries {
    private final Outline outline;

    private record OpenJoin(FromItem left, Join join) {}

    Queries(Outline outline) {
        this.outline = outline;
    }

    Query query() {
        return outline.translate(
                statement -> statement instanceof SetOperationList list ? combined(list) : operand((Select) statement));
    }

    List<FromItem> sources() {
        return outline.translate(statement -> from((PlainSelect) statement));
    }

    /** INTERSECT binds tighter than UNION and EXCEPT. */
    private Query combined(SetOperationList list) {
        List<SetOperation> loose = new ArrayList<>();
        List<Query> operands = new ArrayList<>(List.of(operand(list.getSelect(0))));
        for (int i = 0; i < list.getOperations().size(); i++) {
            SetOperation operation = list.getOperation(i);
            Query right = operand(list.getSelect(i + 1));
            if (operation instanceof IntersectOp) {
                operands.add(combine(operands.remove(operands.size() - 1), operation, right));
            } else {
                loose.add(operation);
                operands.add(right);
            }
        }
        Query result = operands.get(0);
        for (int i = 0; i < loose.size(); i++) {
            result = combine(result, loose.get(i), operands.get(i + 1));
        }
        return result;
    }

    private static Query combine(Query left, SetOperation operation, Query right) {
        Query.SetOperator operator = operation instanceof IntersectOp
                ? Query.SetOperator.INTERSECT
                : operation instanceof ExceptOp ? Query.SetOperator.EXCEPT : Query.SetOperator.UNION;
        return Query.of(new Query.Combination(operator, operation.isAll(), left, right));
    }

    Query operand(Select operand) {
        if (operand instanceof ParenthesedSelect masked) {
            return outline.take(masked.getPlainSelect().getSelectItem(0));
        }
        PlainSelect select = operand.getPlainSelect();
        Lists.Selection selection = outline.take(select.getSelectItem(0));
        List<FromItem> from = select.getFromItem() == null ? List.of() : from(select);
        Term where = outline.condition(select.getWhere());
        Lists.Grouping grouping = select.getGroupBy() == null
                ? Lists.Grouping.NONE
                : outline.take(select.getGroupBy().getGroupByExpressionList());
        Term having = outline.condition(select.getHaving());
        List<WindowClause.Named> windows = select.getWindowDefinitions() == null
                ? List.of()
                : outline.take(select.getWindowDefinitions().get(0).getWindowName());
        return Query.of(new Query.Select(
                selection.distinct(),
                selection.distinctOn(),
                selection.targets(),
                from,
                where,
                grouping.items(),
                grouping.distinct(),
                having,
                windows));
    }

    /** In {@code a JOIN b JOIN c ON x ON y} each condition closes the latest join that has none. */
    private List<FromItem> from(PlainSelect select) {
        List<FromItem> items = new ArrayList<>();
        Deque<OpenJoin> open = new ArrayDeque<>();
        FromItem current = outline.take(select.getFromItem());
        for (Join join : Objects.requireNonNullElse(select.getJoins(), List.<Join>of())) {
            FromItem right = outline.take(join.getFromItem());
            if (join.isSimple()) {
                items.add(current);
                current = right;
            } else if (join.isCross() || join.isNatural()) {
                current = joined(current, join, right, new QueryOutliner.Pairing(List.of(), null));
            } else {
                open.push(new OpenJoin(current, join));
                current = right;
            }
            for (Expression condition : join.getOnExpressions()) {
                OpenJoin closed = open.pop();
                current = joined(closed.left(), closed.join(), current, outline.take(condition));
            }
        }
        items.add(current);
        return List.copyOf(items);
    }

    private static FromItem joined(FromItem left, Join join, FromItem right, QueryOutliner.Pairing pairing) {
        FromItem.JoinType type = join.isFull()
                ? FromItem.JoinType.FULL
                : join.isLeft()
                        ? FromItem.JoinType.LEFT
                        : join.isRight() ? FromItem.JoinType.RIGHT : FromItem.JoinType.INNER;
        return new FromItem.Joined(type, left, right, join.isNatural(), pairing.using(), pairing.on(), null);
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.WithClause;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An item of WITH RECURSIVE, which may read itself once, after its last UNION. */
final class RecursiveQuery {
    private final WithClause.Item item;
    private final SharedRowsId lastRound;
    private @Nullable List<Column> columns;
    private @Nullable NameScope reader;

    RecursiveQuery(WithClause.Item item) {
        this.item = item;
        this.lastRound = new SharedRowsId(item.name());
    }

    boolean defines(String name) {
        return item.name().equals(name);
    }

    UnprojectedQuery readLastRound(NameScope scope) {
        if (columns == null) {
            throw misplaced("outside the last term of a UNION");
        }
        if (reader != null) {
            throw misplaced("more than once");
        }
        reader = scope;
        return CteBinder.scan(
                lastRound,
                NamedValue.renamed(columns.stream().map(NamedValue::of).toList(), item.columns(), item.name()));
    }

    UnprojectedQuery bind(Query query, NameScope outer) {
        if (!(query.body() instanceof Query.Combination union) || union.operator() != Query.SetOperator.UNION) {
            return QueryBinder.rows(query, outer);
        }
        NameScope level = outer.nested();
        CteBinder tables = CteBinder.bind(query.with(), level, false);
        NameScope scope = level.with(tables);
        UnprojectedQuery anchor = SetOperationBinder.branch(union.left(), scope);
        List<Column> result = anchor.fields().stream()
                .map(field -> new Column(
                        field.name(), field.type().kind() == SqlType.Kind.UNKNOWN ? SqlType.TEXT : field.type()))
                .toList();
        columns = result;
        UnprojectedQuery step = SetOperationBinder.branch(union.right(), scope);
        if (reader == null) {
            SetOperationBinder operations = new SetOperationBinder(anchor);
            operations.add(union.operator(), union.all(), step);
            return tables.around(QueryBinder.finish(query, operations.result(), scope));
        }
        if (!QueryBinder.isBare(query)) {
            throw SqlError.unsupported("ORDER BY, LIMIT, OFFSET or FOR UPDATE in a recursive query");
        }
        if (!reader.block().aggregates().isEmpty()) {
            throw SqlState.INVALID_RECURSION.error(
                    "aggregate functions are not allowed in a recursive query's recursive term");
        }
        return tables.around(recursion(union.all(), result, anchor, step));
    }

    private UnprojectedQuery recursion(
            boolean all, List<Column> result, UnprojectedQuery anchor, UnprojectedQuery step) {
        List<Column> common = SetOperationBinder.commonColumns("UNION", !all, anchor.fields(), step.fields());
        for (int index = 0; index < result.size(); index++) {
            SqlType first = result.get(index).type();
            SqlType overall = common.get(index).type();
            if (!first.equals(overall)) {
                throw SqlState.DATATYPE_MISMATCH.error("recursive query \"" + item.name() + "\" column " + (index + 1)
                        + " has type " + Types.displayName(first) + " in non-recursive term but type "
                        + Types.displayName(overall) + " overall; cast the output of the non-recursive term");
            }
        }
        Relation rounds = SetOperationBinder.converted(step, result).onto(result);
        checkPlace(rounds);
        Relation first = SetOperationBinder.converted(anchor, result).onto(result);
        return new UnprojectedQuery(
                new Relation.Recursion(lastRound, all, result, first, rounds),
                result.stream().map(NamedValue::of).toList());
    }

    /** More rows in one round must never take rows away from the next. */
    private void checkPlace(Relation node) {
        for (Expression expression : node.expressions()) {
            if (Expressions.anyNode(expression, part -> part instanceof NestedQuery nested && reads(nested.query()))) {
                throw misplaced("within a subquery");
            }
        }
        if (node instanceof Join join
                && ((join.kind() != Join.Kind.INNER && reads(join.right()))
                        || (join.kind() == Join.Kind.FULL && reads(join.left())))) {
            throw misplaced("within an outer join");
        }
        if (node instanceof Relation.SetOperation operation
                && (operation.all()
                        ? reads(operation)
                        : operation.kind() == Relation.SetOperation.Kind.EXCEPT && reads(operation.right()))) {
            throw misplaced("within " + operation.kind());
        }
        node.inputs().forEach(this::checkPlace);
    }

    private boolean reads(Relation relation) {
        return Relations.anyNode(
                relation,
                node -> node instanceof LeafRelation.SharedScan scan
                        && scan.name().equals(lastRound));
    }

    private SqlError misplaced(String place) {
        return SqlState.INVALID_RECURSION.error(
                "recursive reference to query \"" + item.name() + "\" must not appear " + place);
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.sql.syntax.Query;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Binds UNION, INTERSECT and EXCEPT. A chain of them is taken from left to right, in a loop. */
final class SetOperationBinder {

    /** The branches of the union that is being gathered, each converted to {@link #heading}. */
    private List<UnprojectedQuery> branches;

    private List<NamedValue> heading;
    private boolean distinct;

    SetOperationBinder(UnprojectedQuery first) {

        this.branches = new ArrayList<>(List.of(first));
        this.heading = first.fields();
    }

    static UnprojectedQuery bind(Query.Combination combination, NameScope scope) {
        Deque<Query.Combination> chain = new ArrayDeque<>(List.of(combination));
        while (QueryBinder.isPlain(chain.getFirst().left())
                && chain.getFirst().left().body() instanceof Query.Combination earlier) {
            chain.addFirst(earlier);
        }
        SetOperationBinder operations =
                new SetOperationBinder(branch(chain.getFirst().left(), scope));
        for (Query.Combination next : chain) {
            operations.add(next.operator(), next.all(), branch(next.right(), scope));
        }
        return operations.result();
    }

    static UnprojectedQuery branch(Query query, NameScope scope) {
        if (!query.locking().isEmpty()) {
            throw LockingClauseBinder.refusal("UNION, INTERSECT or EXCEPT");
        }
        return QueryBinder.nested(query, scope);
    }

    /** The columns that hold the values of both sides. */
    static List<Column> commonColumns(
            String operator, boolean compared, List<NamedValue> left, List<NamedValue> right) {
        if (left.size() != right.size()) {
            throw SqlState.SYNTAX_ERROR.error("each " + operator + " query must have the same number of columns");
        }
        List<Column> columns = new ArrayList<>();
        for (int index = 0; index < left.size(); index++) {
            NamedValue first = left.get(index);
            Column column = new Column(
                    first.name(),
                    TypeCoercions.commonType(
                            operator, List.of(first.value(), right.get(index).value())));
            if (compared) {
                TypeCoercions.sortable(column);
            }
            columns.add(column);
        }
        return columns;
    }

    static UnprojectedQuery converted(UnprojectedQuery branch, List<Column> columns) {
        List<NamedValue> fields = new ArrayList<>();
        for (int index = 0; index < columns.size(); index++) {
            Column column = columns.get(index);
            fields.add(new NamedValue(
                    column.name(),
                    CallBuilder.operand(branch.fields().get(index).value(), column.type())));
        }
        return new UnprojectedQuery(branch.input(), fields);
    }

    void add(Query.SetOperator operator, boolean all, UnprojectedQuery right) {
        boolean union = operator == Query.SetOperator.UNION;
        if (!union || (all && distinct)) {
            restart(result());
        }
        String name = operator.name();
        List<Column> columns = commonColumns(name, !union || !all, heading, right.fields());
        if (!columns.stream()
                .map(Column::type)
                .toList()
                .equals(heading.stream().map(NamedValue::type).toList())) {
            branches.replaceAll(branch -> converted(branch, columns));
        }
        branches.add(converted(right, columns));
        heading = columns.stream().map(NamedValue::of).toList();
        distinct = union && !all;
        if (!union) {
            Relation.SetOperation.Kind kind = Relation.SetOperation.Kind.valueOf(name);
            Relation rows = new Relation.SetOperation(
                    kind,
                    all,
                    columns,
                    branches.get(0).onto(columns),
                    branches.get(1).onto(columns));
            restart(new UnprojectedQuery(rows, heading));
        }
    }

    UnprojectedQuery result() {
        if (branches.size() == 1) {
            return branches.get(0);
        }
        List<Column> columns =
                heading.stream().map(field -> (Column) field.value()).toList();
        Relation union = new Relation.Union(
                columns, branches.stream().map(branch -> branch.onto(columns)).toList(), List.of());
        return new UnprojectedQuery(distinct ? SelectBinder.distinct(union, columns) : union, heading);
    }

    private void restart(UnprojectedQuery rows) {
        branches = new ArrayList<>(List.of(rows));
        heading = rows.fields();
        distinct = false;
    }
}

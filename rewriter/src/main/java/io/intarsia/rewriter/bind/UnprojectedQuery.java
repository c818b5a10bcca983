package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A bound query whose select list is not computed yet, so that its reader can still convert and name the values. A
 * quoted literal or untyped parameter among them is still of unknown type.
 */
record UnprojectedQuery(Relation input, List<NamedValue> fields) {
    /** The same query with text for every unknown type. */
    UnprojectedQuery resolved() {
        return new UnprojectedQuery(
                input,
                fields.stream()
                        .map(field -> field.holding(TypeCoercions.resolved(field.value())))
                        .toList());
    }

    /** The same query with a relation that gives just one column for each field. The input's columns are handed on. */
    UnprojectedQuery computed() {
        return project(false);
    }

    /** Like {@link #computed}, and each column bears its field's name. */
    UnprojectedQuery labelled() {
        return project(true);
    }

    /** The rows, with the fields in these columns. */
    Relation onto(List<Column> columns) {
        Map<Column, Expression> outputs = new LinkedHashMap<>();
        for (int index = 0; index < columns.size(); index++) {
            outputs.put(columns.get(index), fields.get(index).value());
        }
        return new Relation.Project(input, outputs);
    }

    List<Expression> values() {
        return fields.stream().map(NamedValue::value).toList();
    }

    private UnprojectedQuery project(boolean labelled) {
        Set<Column> unused = new HashSet<>(input.columns());
        List<Column> columns = new ArrayList<>();
        List<NamedValue> projected = new ArrayList<>();
        for (NamedValue field : fields) {
            Column output = field.value() instanceof Column column
                            && (!labelled || column.name().equals(field.name()))
                            && unused.remove(column)
                    ? column
                    : new Column(field.name(), field.type());
            columns.add(output);
            projected.add(field.holding(output));
        }
        return new UnprojectedQuery(columns.equals(input.columns()) ? input : onto(columns), projected);
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A value under the name by which a query knows it.
 *
 * @param origin the table's column that it plainly is, if any
 */
record NamedValue(String name, Expression value, BoundStatement.@Nullable Origin origin) {
    NamedValue(String name, Expression value) {
        this(name, value, null);
    }

    static NamedValue of(Column column) {
        return new NamedValue(column.name(), column);
    }

    static List<NamedValue> of(Table table, Map<Column, TableColumn> columns) {
        return columns.entrySet().stream()
                .map(entry -> new NamedValue(
                        entry.getValue().name(),
                        entry.getKey(),
                        new BoundStatement.Origin(table.name(), entry.getValue())))
                .toList();
    }

    /** The fields with the first ones renamed, as an alias's list of columns does. */
    static List<NamedValue> renamed(List<NamedValue> fields, List<String> names, String owner) {
        if (names.size() > fields.size()) {
            throw SqlState.INVALID_COLUMN_REFERENCE.error("\"" + owner + "\" has " + fields.size()
                    + " columns available but " + names.size() + " columns specified");
        }
        return IntStream.range(0, fields.size())
                .mapToObj(index -> index < names.size() ? fields.get(index).named(names.get(index)) : fields.get(index))
                .toList();
    }

    SqlType type() {
        return value.type();
    }

    NamedValue named(String newName) {
        return new NamedValue(newName, value, origin);
    }

    NamedValue holding(Expression newValue) {
        return new NamedValue(name, newValue, origin);
    }
}

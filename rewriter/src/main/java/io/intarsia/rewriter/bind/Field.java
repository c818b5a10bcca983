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
record Field(String name, Expression value, BoundStatement.@Nullable Origin origin) {
    Field(String name, Expression value) {
        this(name, value, null);
    }

    static Field of(Column column) {
        return new Field(column.name(), column);
    }

    static List<Field> of(Table table, Map<Column, TableColumn> columns) {
        return columns.entrySet().stream()
                .map(entry -> new Field(
                        entry.getValue().name(),
                        entry.getKey(),
                        new BoundStatement.Origin(table.name(), entry.getValue())))
                .toList();
    }

    /** The fields with the first ones renamed, as an alias's list of columns does. */
    static List<Field> renamed(List<Field> fields, List<String> names, String owner) {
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

    Field named(String newName) {
        return new Field(newName, value, origin);
    }

    Field holding(Expression newValue) {
        return new Field(name, newValue, origin);
    }
}

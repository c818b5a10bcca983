package io.intarsia.federation.session;

import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.sql.type.SqlType;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The columns of a result. It is kept with the plan, so that looking up a label costs the same for every run. */
public final class ResultColumns {
    /** A column, and the table's column that it plainly is, if any. */
    public record Field(String label, SqlType type, Optional<BoundStatement.Origin> origin) {
        public static Field computed(String label, SqlType type) {
            return new Field(label, type, Optional.empty());
        }
    }

    private final List<Field> fields;
    private final Map<String, Integer> indexes = new HashMap<>();

    public ResultColumns(List<Field> fields) {
        this.fields = List.copyOf(fields);
        for (int i = 0; i < fields.size(); i++) {
            indexes.putIfAbsent(fields.get(i).label().toLowerCase(Locale.ROOT), i);
        }
    }

    static ResultColumns of(BoundStatement statement) {
        return new ResultColumns(statement.body().columns().stream()
                .map(column -> new Field(
                        column.name(),
                        column.type(),
                        Optional.ofNullable(statement.origins().get(column))))
                .toList());
    }

    public int size() {
        return fields.size();
    }

    public Field field(int index) {
        return fields.get(index);
    }

    /** The index of the first column with this label in any letter case, or -1. */
    public int indexOf(String label) {
        return indexes.getOrDefault(label.toLowerCase(Locale.ROOT), -1);
    }
}

package io.intarsia.federation.session;

import io.intarsia.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one statement gave.
 *
 * @param count the rows that it changed, or -1 if it is a query
 * @param rows a query's rows, or a write's generated keys
 */
public record StatementResult(long count, @Nullable ResultCursor rows) {
    static final StatementResult DONE = new StatementResult(0, null);

    static StatementResult query(ResultCursor rows) {
        return new StatementResult(-1, rows);
    }

    /** Rows of text, as a command gives them. */
    static StatementResult text(List<String> labels, List<List<String>> rows) {
        ResultColumns heading = new ResultColumns(labels.stream()
                .map(label -> ResultColumns.Field.computed(label, SqlType.TEXT))
                .toList());
        return query(ResultCursor.of(
                heading, rows.stream().<@Nullable Object[]>map(List::toArray).toList()));
    }

    public boolean isQuery() {
        return count < 0;
    }

    public void close() {
        if (rows != null) {
            rows.close();
        }
    }
}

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
public record Result(long count, @Nullable Cursor rows) {
    static final Result DONE = new Result(0, null);

    static Result query(Cursor rows) {
        return new Result(-1, rows);
    }

    /** Rows of text, as a command gives them. */
    static Result text(List<String> labels, List<List<String>> rows) {
        Heading heading = new Heading(labels.stream()
                .map(label -> Heading.Field.computed(label, SqlType.TEXT))
                .toList());
        return query(Cursor.of(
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

package io.intarsia.jdbc;

import io.intarsia.federation.session.ResultColumns;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One of the result sets of {@code DatabaseMetaData}, built row by row. */
final class MetadataListing {
    private final ResultColumns heading;
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    /** The labels, with blanks between them. A column is text unless its label ends in a colon and a type, as {@code :int2}. */
    MetadataListing(String columns) {
        heading = new ResultColumns(Arrays.stream(columns.strip().split("\\s+"))
                .map(column -> column.split(":", -1))
                .map(parts -> ResultColumns.Field.computed(
                        parts[0],
                        parts.length == 1
                                ? SqlType.TEXT
                                : Types.builtIn(parts[1]).orElseThrow()))
                .toList());
    }

    /** Adds a row. Columns that are left out at its end are null. */
    MetadataListing add(@Nullable Object... values) {
        @Nullable Object[] row = Arrays.copyOf(values, heading.size());
        Arrays.setAll(row, index -> row[index] instanceof Number number ? (Object) number.longValue() : row[index]);
        rows.add(row);
        return this;
    }

    /** Orders the rows by the columns with these labels. */
    MetadataListing sort(String... labels) {
        // The sort is stable, so the last one decides most.
        for (int i = labels.length - 1; i >= 0; i--) {
            int index = heading.indexOf(labels[i]);
            rows.sort((first, second) -> first[index] instanceof Long left && second[index] instanceof Long right
                    ? left.compareTo(right)
                    : String.valueOf(first[index]).compareTo(String.valueOf(second[index])));
        }

        return this;
    }

    ResultSet toResultSet(JdbcConnection connection) throws SQLException {
        return JdbcResultSet.of(connection, heading, rows);
    }
}

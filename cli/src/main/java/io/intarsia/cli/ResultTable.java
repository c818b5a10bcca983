package io.intarsia.cli;

import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints what a statement gave, with rows as an aligned table. */
final class ResultTable {
    private ResultTable() {}

    /** Runs SQL, which may be several statements, and prints each result. */
    static void run(Connection connection, String sql, PrintWriter out) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (boolean rows = statement.execute(sql);
                    rows || statement.getUpdateCount() >= 0;
                    rows = statement.getMoreResults()) {
                if (rows) {
                    print(statement.getResultSet(), out);
                } else {
                    out.println(count(statement.getUpdateCount()) + " changed");
                }
            }
        }
    }

    private static void print(ResultSet rows, PrintWriter out) throws SQLException {
        ResultSetMetaData columns = rows.getMetaData();
        List<String[]> lines = new ArrayList<>();
        int[] widths = new int[columns.getColumnCount()];
        for (boolean header = true; header || rows.next(); header = false) {
            String[] cells = new String[widths.length];
            for (int column = 0; column < widths.length; column++) {
                cells[column] = header
                        ? columns.getColumnLabel(column + 1)
                        : Objects.requireNonNullElse(rows.getString(column + 1), "");
                widths[column] = Math.max(widths[column], Math.max(1, cells[column].length()));
            }
            lines.add(cells);
        }
        lines.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toArray(String[]::new));
        for (String[] cells : lines) {
            out.println(IntStream.range(0, widths.length)
                    .mapToObj(column -> ("%-" + widths[column] + "s").formatted(cells[column]))
                    .collect(Collectors.joining("  "))
                    .stripTrailing());
        }
    }

    private static String count(int rows) {
        return rows + (rows == 1 ? " row" : " rows");
    }
}

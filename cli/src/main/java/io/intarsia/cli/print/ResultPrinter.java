package io.intarsia.cli.print;

import io.intarsia.sql.parse.StatementKind;
import io.intarsia.sql.type.Json;
import java.io.PrintWriter;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs a statement and prints what it gave. Rows stream, so a result of any size can be printed. */
public final class ResultPrinter {
    /** A longer table is aligned, and headed, a page at a time. */
    private static final int PAGE = 10_000;

    private static final Set<Integer> NUMBERS =
            Set.of(Types.SMALLINT, Types.INTEGER, Types.BIGINT, Types.NUMERIC, Types.REAL, Types.DOUBLE);
    private static final Pattern JSON_NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",\r\n]|^$");

    private final OutputFormat format;
    private final PrintWriter out;
    private final int screenWidth;

    public ResultPrinter(OutputFormat format, PrintWriter out, int screenWidth) {
        this.format = format;
        this.out = format == OutputFormat.CSV ? TerminalWriter.exact(out) : out;
        this.screenWidth = screenWidth;
    }

    /** In CSV and JSON only rows are printed, so that another program can read the output. */
    public void run(Statement statement, String sql) throws SQLException {
        if (statement.execute(sql)) {
            print(statement.getResultSet());
        } else if (format == OutputFormat.TABLE) {
            out.println(
                    StatementKind.of(sql) == StatementKind.WRITE
                            ? count(statement.getLargeUpdateCount()) + " changed"
                            : "done");
        }
    }

    private void print(ResultSet rows) throws SQLException {
        ResultSetMetaData columns = rows.getMetaData();
        List<String> labels = new ArrayList<>();
        List<Boolean> numeric = new ArrayList<>();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
            labels.add(columns.getColumnLabel(column));
            numeric.add(NUMBERS.contains(columns.getColumnType(column)));
        }
        switch (format) {
            case TABLE -> printTable(rows, labels.size(), new AlignedTable(labels, numeric, out, screenWidth));
            case CSV -> printCsv(rows, labels);
            case JSON -> printJson(rows, labels);
        }
    }

    private void printTable(ResultSet rows, int width, AlignedTable table) throws SQLException {
        List<List<@Nullable String>> page = new ArrayList<>();
        long count = 0;
        for (; rows.next(); count++) {
            if (page.size() == PAGE) {
                table.print(page);
                page.clear();
            }
            page.add(texts(rows, width));
        }
        table.print(page);
        out.println("(" + count(count) + ")");
    }

    private void printCsv(ResultSet rows, List<String> labels) throws SQLException {
        out.println(labels.stream().map(ResultPrinter::csv).collect(Collectors.joining(",")));
        while (rows.next()) {
            out.println(
                    texts(rows, labels.size()).stream().map(ResultPrinter::csv).collect(Collectors.joining(",")));
        }
    }

    private static String csv(@Nullable String value) {
        return value == null
                ? ""
                : NEEDS_QUOTES.matcher(value).find() ? '"' + value.replace("\"", "\"\"") + '"' : value;
    }

    private void printJson(ResultSet rows, List<String> labels) throws SQLException {
        out.print("[");
        for (String separator = ""; rows.next(); separator = ",") {
            StringJoiner object = new StringJoiner(", ", "{", "}");
            for (int column = 1; column <= labels.size(); column++) {
                object.add(Json.quote(labels.get(column - 1)) + ": " + json(rows, column));
            }
            out.println(separator);
            out.print("  " + object);
        }
        out.println();
        out.println("]");
    }

    private static String json(ResultSet rows, int column) throws SQLException {
        String text = rows.getString(column);
        if (text == null) {
            return "null";
        }
        String type = rows.getMetaData().getColumnTypeName(column);
        boolean bare = type.equals("json")
                || type.equals("jsonb")
                || (NUMBERS.contains(rows.getMetaData().getColumnType(column))
                        && JSON_NUMBER.matcher(text).matches());
        return type.equals("bool")
                ? String.valueOf(rows.getBoolean(column))
                : bare ? text.replace('\r', ' ') : Json.quote(text);
    }

    private static List<@Nullable String> texts(ResultSet rows, int width) throws SQLException {
        List<@Nullable String> texts = new ArrayList<>();
        for (int column = 1; column <= width; column++) {
            texts.add(rows.getString(column));
        }
        return texts;
    }

    private static String count(long rows) {
        return rows + (rows == 1 ? " row" : " rows");
    }
}

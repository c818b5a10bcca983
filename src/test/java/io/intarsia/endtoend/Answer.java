package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that a statement gave.
 *
 * @param columns each as its label and the name of its type
 * @param rows each value as {@code getString} gives it, so scale and format count
 * @param count the update count, or -1
 */
public record Answer(
        List<String> columns,
        List<List<String>> rows,
        long count,
        @Nullable SQLException failure) {
    private static final int ROWS_SHOWN = 12;
    private static final int FRAMES_SHOWN = 6;

    /** Runs a prepared statement if there are parameters, and else a plain one. */
    public static Answer of(Connection connection, String sql, Object... parameters) {
        try (Statement statement =
                parameters.length == 0 ? connection.createStatement() : connection.prepareStatement(sql)) {
            boolean hasRows = parameters.length == 0
                    ? statement.execute(sql)
                    : execute((PreparedStatement) statement, parameters);
            return hasRows
                    ? of(statement.getResultSet())
                    : new Answer(List.of(), List.of(), statement.getUpdateCount(), null);
        } catch (SQLException failure) {
            return new Answer(List.of(), List.of(), -1, failure);
        }
    }

    public static Answer of(ResultSet result) throws SQLException {
        ResultSetMetaData shape = result.getMetaData();
        List<String> columns = new ArrayList<>();
        for (int i = 1; i <= shape.getColumnCount(); i++) {
            columns.add(shape.getColumnLabel(i) + " " + shape.getColumnTypeName(i));
        }
        List<List<String>> rows = new ArrayList<>();
        while (result.next()) {
            List<String> row = new ArrayList<>();
            for (int i = 1; i <= columns.size(); i++) {
                row.add(result.getString(i));
            }
            rows.add(row);
        }
        return new Answer(columns, rows, -1, null);
    }

    public boolean succeeded() {
        return failure == null;
    }

    /** The SQLState, which is 00000 after success. */
    public String state() {
        return failure == null ? "00000" : String.valueOf(failure.getSQLState());
    }

    /** This answer, which must not be a failure. */
    public Answer orFail() {
        if (failure != null) {
            throw new AssertionError("the statement failed with " + this, failure);
        }
        return this;
    }

    /** The value of the only row and column. */
    public String value() {
        assertThat(orFail().rows)
                .singleElement()
                .satisfies(row -> assertThat(row).hasSize(1));
        return rows.get(0).get(0);
    }

    /** Each row as its values with {@code |} between them. */
    public List<String> lines() {
        return orFail().rows.stream().map(row -> String.join("|", row)).toList();
    }

    /** How this differs from what was expected, if it does. */
    public Optional<String> differenceFrom(Answer expected, boolean ordered) {
        if (!state().equals(expected.state()) || count != expected.count || !columns.equals(expected.columns)) {
            return Optional.of("expected " + expected + "\n but got " + this);
        }
        List<List<String>> missing = without(expected.rows, rows);
        List<List<String>> extra = without(rows, expected.rows);
        if (!missing.isEmpty() || !extra.isEmpty()) {
            return Optional.of(" missing " + shown(missing) + "\n   extra " + shown(extra));
        }
        return ordered && !rows.equals(expected.rows)
                ? Optional.of("expected the order " + shown(expected.rows) + "\n           but got " + shown(rows))
                : Optional.empty();
    }

    @Override
    public String toString() {
        if (failure != null) {
            return state() + " " + failure.getMessage() + (state().equals("XX000") ? origin(failure) : "");
        }
        return count >= 0 ? "count " + count : columns + " " + shown(rows);
    }

    private static String origin(Throwable failure) {
        return failure.getCause() != null
                ? origin(failure.getCause())
                : Arrays.stream(failure.getStackTrace())
                        .limit(FRAMES_SHOWN)
                        .map(frame -> "\n    from " + frame)
                        .collect(Collectors.joining());
    }

    private static boolean execute(PreparedStatement statement, Object... parameters) throws SQLException {
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        return statement.execute();
    }

    private static List<List<String>> without(List<List<String>> rows, List<List<String>> taken) {
        Map<List<String>, Integer> counts = new HashMap<>();
        taken.forEach(row -> counts.merge(row, 1, Integer::sum));
        return rows.stream()
                .filter(row -> counts.merge(row, -1, Integer::sum) < 0)
                .toList();
    }

    private static String shown(List<List<String>> rows) {
        return rows.size() <= ROWS_SHOWN
                ? rows.toString()
                : rows.subList(0, ROWS_SHOWN) + " of " + rows.size() + " rows";
    }
}

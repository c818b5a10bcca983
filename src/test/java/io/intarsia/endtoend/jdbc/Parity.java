package io.intarsia.endtoend.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Testbed;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.sql.Array;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.StringJoiner;

/** Makes the same JDBC calls through Intarsia and through pgjdbc, and collects the cases in which they answer differently. */
final class Parity {
    /** Calls on a connection, which give something to compare. */
    interface Calls {
        Object on(Connection connection) throws Exception;
    }

    /** Calls on a new statement of a connection. */
    interface StatementCalls {
        Object on(Statement statement) throws Exception;
    }

    /** A single call, whose failure is an answer like any other. */
    interface Call {
        Object make() throws Exception;
    }

    /** A call that returns nothing. */
    interface Action {
        void run() throws Exception;
    }

    static final String LAYOUT = """
            tables:
              item:
                fragments:
                  item_low: {where: "id < 10", at: a}
                  item_high: {otherwise: true, at: [b, c]}
            """;

    private final Connection intarsia;
    private final Connection postgres;
    private final List<String> differences = new ArrayList<>();

    /** Opens two new connections, so that no test sees another's settings. */
    Parity(Testbed bed) throws SQLException {
        intarsia = bed.connect();
        postgres = Servers.connect(bed.referenceUrl() + "?prepareThreshold=0");
    }

    void same(String what, Calls calls) {
        compare(what, outcome(() -> calls.on(intarsia)), outcome(() -> calls.on(postgres)));
    }

    void sameOnStatement(String what, StatementCalls calls) {
        same(what, connection -> {
            try (Statement statement = connection.createStatement()) {
                return show(calls.on(statement));
            }
        });
    }

    /** Compares the results, counts, warnings or failure of each text in turn. */
    void sameSql(String... texts) {
        for (String sql : texts) {
            sameOnStatement(sql, statement -> {
                List<Object> results = new ArrayList<>();
                for (boolean rows = statement.execute(sql);
                        rows || statement.getUpdateCount() >= 0;
                        rows = statement.getMoreResults()) {
                    results.add(rows ? show(statement.getResultSet()) : statement.getUpdateCount());
                }
                return List.of(
                        results,
                        statement.getWarnings() == null
                                ? ""
                                : statement.getWarnings().getSQLState());
            });
        }
    }

    /** Fails if there was any difference, and closes the connections. */
    void verify() throws SQLException {
        intarsia.close();
        postgres.close();
        assertThat(String.join("\n", differences)).isEmpty();
    }

    private void compare(String what, String actual, String expected) {
        List<String> left = actual.lines().toList();
        List<String> right = expected.lines().toList();
        for (int i = 0; i < Math.max(left.size(), right.size()); i++) {
            String got = i < left.size() ? left.get(i) : "nothing";
            String wanted = i < right.size() ? right.get(i) : "nothing";
            if (!got.equals(wanted)) {
                differences.add(what + ": " + got + " <> pgjdbc's " + wanted);
            }
        }
    }

    static String outcome(Call call) {
        try {
            return show(call.make());
        } catch (java.lang.reflect.InvocationTargetException failure) {
            return show(failure.getCause());
        } catch (Exception failure) {
            return show(failure);
        }
    }

    static String attempt(Action action) {
        return outcome(() -> {
            action.run();
            return "done";
        });
    }

    private static String show(Throwable failure) {
        if (failure instanceof BatchUpdateException batch) {
            return "failure " + batch.getSQLState() + Arrays.toString(batch.getUpdateCounts())
                    + batch.getNextException().getSQLState();
        }
        return "failure " + (failure instanceof SQLException sql ? sql.getSQLState() : failure.toString());
    }

    @SuppressWarnings("JavaUtilDate") // JDBC's classes are what is compared.
    static String show(Object value) throws SQLException, IOException {
        if (value == null || value instanceof String) {
            return String.valueOf(value);
        } else if (value instanceof ResultSet rows) {
            return rows(rows);
        } else if (value instanceof Array array) {
            return array.getBaseTypeName()
                    + array.getBaseType()
                    + show(array.getArray())
                    + rows(array.getResultSet()).replace("\"", "");
        } else if (value instanceof InputStream stream) {
            return show(stream.readAllBytes());
        } else if (value instanceof Reader reader) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        } else if (value instanceof Calendar calendar) {
            return "calendar " + calendar.getTimeInMillis();
        } else if (value instanceof List<?> items) {
            StringJoiner text = new StringJoiner(", ", "[", "]");
            for (Object item : items) {
                text.add(show(item));
            }
            return text.toString();
        }
        return value.getClass().getSimpleName() + " " + Arrays.deepToString(new Object[] {value})
                + (value instanceof java.util.Date date ? date.getTime() : "");
    }

    private static String rows(ResultSet rows) throws SQLException {
        StringJoiner text = new StringJoiner("|");
        int width = rows.getMetaData().getColumnCount();
        for (int column = 1; column <= width; column++) {
            text.add(rows.getMetaData().getColumnLabel(column));
        }
        while (rows.next()) {
            for (int column = 1; column <= width; column++) {
                text.add(rows.getString(column));
            }
        }
        return text.toString();
    }
}

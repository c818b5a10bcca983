package io.intarsia.endtoend.isolation;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Transactions that take their steps in a given order. A step is the transaction's number and its SQL; one that must
 * wait for another transaction has a {@code +} after the number, and the schedule goes on without its answer.
 */
record Schedule(List<String> steps) {
    /**
     * What came of a schedule.
     *
     * @param reads the numbers that each transaction's queries gave, by transaction
     * @param failures the SQLState with which a transaction failed
     */
    record Outcome(Map<Character, List<Integer>> reads, Map<Character, String> failures) {}

    @FunctionalInterface
    interface Database {
        Connection connect() throws SQLException;
    }

    Outcome run(Database database, int level) throws Exception {
        Outcome outcome = new Outcome(new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
        Map<Character, Connection> connections = new HashMap<>();
        Map<Character, Future<?>> waiting = new HashMap<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            for (String step : steps) {
                char transaction = step.charAt(0);
                if (!connections.containsKey(transaction)) {
                    connections.put(transaction, begin(database.connect(), level));
                }
                await(waiting.remove(transaction));
                Connection connection = connections.get(transaction);
                Future<?> answer = threads.submit(
                        () -> take(transaction, connection, step.substring(2).strip(), outcome));
                if (step.charAt(1) == '+') {
                    assertThrows(TimeoutException.class, () -> answer.get(100, TimeUnit.MILLISECONDS), step);
                    waiting.put(transaction, answer);
                } else {
                    await(answer);
                }
            }
        } finally {
            threads.shutdown();
            for (Connection connection : connections.values()) {
                connection.close();
            }
        }
        return outcome;
    }

    private static Connection begin(Connection connection, int level) throws SQLException {
        connection.setTransactionIsolation(level);
        connection.setAutoCommit(false);
        return connection;
    }

    private static void await(Future<?> answer) throws Exception {
        if (answer != null) {
            answer.get(60, TimeUnit.SECONDS);
        }
    }

    private static void take(char transaction, Connection connection, String sql, Outcome outcome) {
        if (outcome.failures().containsKey(transaction)) {
            return;
        }
        try (Statement statement = connection.createStatement()) {
            if (statement.execute(sql)) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    outcome.reads()
                            .computeIfAbsent(transaction, same -> new ArrayList<>())
                            .add(rows.getInt(1));
                }
            }
        } catch (SQLException failure) {
            outcome.failures().put(transaction, failure.getSQLState());
        }
    }
}

package io.intarsia.endtoend.jdbc;

import static io.intarsia.endtoend.jdbc.Parity.attempt;
import static io.intarsia.endtoend.jdbc.Parity.outcome;

import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Statements, batches and result sets behave as pgjdbc's do. */
class StatementsTest extends ParityTestBase {
    private static final String ALL = "select * from item order by id";

    @Test
    void theWrongKindOfExecute() {
        parity.sameOnStatement(
                "query of a write", statement -> statement.executeQuery("delete from item where id = 8"));
        parity.sameOnStatement("update of a query", statement -> statement.executeUpdate(ALL));
        parity.sameOnStatement("query of two", statement -> statement.executeQuery("select 1; select 2"));
        parity.same(
                "SQL for a prepared statement",
                connection -> connection.prepareStatement(ALL).execute(ALL));
        parity.same(
                "no value",
                connection -> connection.prepareStatement("select ?").execute());
        parity.same(
                "no such parameter",
                connection ->
                        attempt(() -> connection.prepareStatement("select ?").setInt(2, 0)));
        parity.sameSql(ALL);
    }

    @Test
    void severalStatementsAreOneTransaction() {
        parity.sameSql(
                "update item set price = 1; select ';' as a; delete from item where id > 9;",
                "",
                " -- nothing",
                ";;select 1",
                "insert into item values ('x', 40); select 1 / (id - 40) from item",
                ALL,
                "insert into item values ('x', 41); commit; insert into item values ('x', 41)",
                ALL);
        parity.same("parameters", connection -> {
            PreparedStatement statement = connection.prepareStatement(
                    "update item set price = ? where id = 8; select price + ? from item where id = 8");
            statement.setInt(1, 5);
            statement.setInt(2, 2);
            return List.of(
                    statement.execute(),
                    statement.getUpdateCount(),
                    statement.getMoreResults(),
                    statement.getResultSet());
        });
    }

    @Test
    void escapes() {
        parity.sameSql(
                "select {fn ucase(name)}, {d '2024-01-02'}, {ts '2024-01-02 03:04:05'}, '{d}' from item where name like 'n!_t' {escape '!'} or id = 9",
                "select count(*) from {oj item a left outer join item b on a.id = b.id + 1}",
                "select {fn ifnull(null, 2)}, {fn year({d '2024-01-02'})}");
    }

    @Test
    void batches() {
        for (int[] ids : new int[][] {{1, 11, 2}, {3, 13, 30, 4}, {}}) {
            parity.same("batch of " + Arrays.toString(ids), connection -> {
                PreparedStatement statement =
                        connection.prepareStatement("insert into item values ('b', ?)", new String[] {"id", "price"});
                for (int id : ids) {
                    statement.setInt(1, id);
                    statement.addBatch();
                }
                return List.of(statement.executeBatch(), statement.getGeneratedKeys(), statement.executeBatch());
            });
        }
        parity.sameOnStatement("plain batch", statement -> {
            for (String sql : List.of(
                    "update item set price = 2 where id < 9",
                    "update item set price = 3 where id < 0",
                    "set work_mem = '8MB'",
                    "delete from item where id = 11")) {
                statement.addBatch(sql);
            }
            return statement.executeLargeBatch();
        });
        parity.sameSql(ALL);
    }

    @Test
    void generatedKeys() {
        String insert = "insert into item (name) values ('a'), ('b')";
        parity.sameOnStatement(
                "all",
                statement -> List.of(
                        statement.executeUpdate(insert, Statement.RETURN_GENERATED_KEYS),
                        statement.getGeneratedKeys()));
        parity.sameOnStatement(
                "named",
                statement -> List.of(
                        statement.execute(insert, new String[] {"id"}),
                        statement.getUpdateCount(),
                        statement.getGeneratedKeys()));
        parity.sameOnStatement(
                "own",
                statement -> List.of(
                        statement.execute(insert + " returning name", Statement.RETURN_GENERATED_KEYS),
                        statement.getGeneratedKeys()));
        parity.sameOnStatement(
                "none",
                statement -> List.of(
                        statement.executeUpdate("delete from item where id = 8"), statement.getGeneratedKeys()));
        parity.sameOnStatement("unknown", statement -> statement.executeUpdate(insert, new String[] {"ID"}));
        parity.sameOnStatement("by number", statement -> statement.executeUpdate(insert, new int[] {1}));
        parity.same(
                "of a query",
                connection -> connection
                        .prepareStatement(ALL, Statement.RETURN_GENERATED_KEYS)
                        .executeQuery());
        parity.sameSql("select lastval(), currval('item_id_seq')");
    }

    @Test
    void metadataBeforeExecution() {
        for (String sql : List.of(
                "select name, price + ? as dear from item where id = ? and name like ?",
                "update item set price = ? where id = ?",
                "select ? from nowhere")) {
            parity.same(sql, connection -> {
                PreparedStatement statement = connection.prepareStatement(sql);
                ParameterMetaData parameters = statement.getParameterMetaData();
                List<Object> facts = new ArrayList<>();
                for (int i = 1; i <= parameters.getParameterCount(); i++) {
                    facts.addAll(List.of(
                            parameters.getParameterTypeName(i),
                            parameters.getParameterClassName(i),
                            parameters.isSigned(i),
                            parameters.getPrecision(i)));
                }
                ResultSetMetaData columns = statement.getMetaData();
                facts.add(columns == null ? "no rows" : columns.getColumnLabel(2) + columns.getColumnTypeName(2));
                return facts;
            });
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {ResultSet.TYPE_FORWARD_ONLY, ResultSet.TYPE_SCROLL_INSENSITIVE})
    void movement(int type) {
        for (String sql : List.of(ALL, "select * from item where false")) {
            parity.same(sql, connection -> {
                ResultSet rows = connection
                        .createStatement(type, ResultSet.CONCUR_READ_ONLY)
                        .executeQuery(sql);
                Random random = new Random(1);
                StringJoiner log = new StringJoiner("\n");
                for (int step = 0; step < 80; step++) {
                    int move = random.nextInt(8);
                    int by = random.nextInt(9) - 4;
                    log.add(move + " " + by
                            + outcome(() -> List.of(
                                    outcome(() -> move(rows, move, by)),
                                    rows.getRow(),
                                    rows.isBeforeFirst(),
                                    rows.isFirst(),
                                    rows.isLast(),
                                    rows.isAfterLast(),
                                    outcome(() -> rows.getInt("ID")))));
                }
                return log.toString();
            });
        }
    }

    @Test
    void limitsAndClosing() {
        parity.sameOnStatement("limits", statement -> {
            statement.setMaxRows(2);
            statement.setMaxFieldSize(3);
            return List.of(
                    statement.executeQuery(ALL),
                    attempt(() -> statement.setMaxRows(-1)),
                    attempt(() -> statement.setFetchSize(-1)));
        });
        parity.sameOnStatement("closing", statement -> {
            ResultSet first = statement.executeQuery(ALL);
            ResultSet second = statement.executeQuery(ALL);
            statement.closeOnCompletion();
            second.next();
            List<Object> facts = new ArrayList<>(List.of(
                    first.isClosed(),
                    outcome(first::next),
                    outcome(() -> second.getInt(4)),
                    outcome(() -> second.getInt("x"))));
            second.close();
            facts.addAll(List.of(statement.isClosed(), outcome(() -> statement.execute(ALL))));
            return facts;
        });
        parity.same(
                "a query through prepareCall",
                connection -> connection.prepareCall("select current_schema()").executeQuery());
    }

    private static boolean move(ResultSet rows, int move, int by) throws SQLException {
        return switch (move) {
            case 0 -> rows.previous();
            case 1 -> rows.first();
            case 2 -> rows.last();
            case 3 -> rows.absolute(by);
            case 4 -> rows.relative(by);
            default -> rows.next();
        };
    }
}

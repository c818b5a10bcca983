package io.intarsia.benchmarks;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The table of the short workloads, and the statements that they are made of. Each checks its result. */
final class Accounts {
    static final int PER_SITE = 10_000;
    static final String READ = "select balance, holder from account where id = ";
    static final String CREDIT = "update account set balance = balance + 1 where id = ?";
    static final String TOP_TEN = "select id, holder from account where balance > 0 order by id desc limit 10";

    private Accounts() {}

    /** Accounts by range. A receipt lies with its account, while its key says nothing of the site. */
    static Sharding over(Cluster cluster, int siteCount) throws SQLException {
        List<String> sites = new ArrayList<>();
        for (int site = 0; site < siteCount; site++) {
            sites.add(cluster.newDatabase(
                    "create table account (id integer primary key, balance bigint not null, holder varchar(40))",
                    "create table receipt (number bigint primary key, account integer not null)",
                    "insert into account select n, 100, 'holder ' || n from generate_series(%d, %d) n"
                            .formatted(site * PER_SITE, (site + 1) * PER_SITE - 1),
                    "analyze account"));
        }
        return new Sharding(
                cluster,
                sites,
                Map.of(
                        "account",
                        new Sharding.Range("id", PER_SITE),
                        "receipt",
                        new Sharding.Range("account", PER_SITE)),
                List.of());
    }

    /** A prepared statement that must read or change one row. */
    static void byKey(Connection connection, String sql, long... values) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int index = 0; index < values.length; index++) {
                statement.setLong(index + 1, values[index]);
            }
            require(1, statement.execute() ? readAll(statement.getResultSet()) : statement.getUpdateCount());
        }
    }

    static void query(Connection connection, String sql, int expectedRows) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            require(expectedRows, readAll(statement.executeQuery(sql)));
        }
    }

    private static int readAll(ResultSet rows) throws SQLException {
        int count = 0;
        while (rows.next()) {
            count += rows.getLong(1) >= 0 && rows.getString(2) != null ? 1 : 0;
        }
        return count;
    }

    private static void require(int expected, int actual) {
        if (expected != actual) {
            throw new IllegalStateException(actual + " rows in place of " + expected);
        }
    }
}

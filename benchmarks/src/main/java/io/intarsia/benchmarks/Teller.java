package io.intarsia.benchmarks;

import io.intarsia.testing.Servers;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** One thread's way to the accounts. */
interface Teller extends AutoCloseable {
    /** The connection on which to run a statement about this account. */
    Connection connectionFor(int account);

    void topTen() throws SQLException;

    /** Runs the work for each of the accounts, which lie at different sites, as one transaction. */
    void transaction(int[] accounts, Work work) throws SQLException;

    @Override
    void close() throws SQLException;

    /** What a transaction does for one account. */
    @FunctionalInterface
    interface Work {
        void run(Connection connection, int account) throws SQLException;
    }

    /** Through one URL. */
    record Federated(Connection connection) implements Teller {
        @Override
        public Connection connectionFor(int account) {
            return connection;
        }

        @Override
        public void topTen() throws SQLException {
            Accounts.query(connection, Accounts.TOP_TEN, 10);
        }

        @Override
        public void transaction(int[] accounts, Work work) throws SQLException {
            connection.setAutoCommit(false);
            try {
                for (int account : accounts) {
                    work.run(connection, account);
                }
                connection.commit();
            } finally {
                // This ends a transaction that has failed, too.
                connection.rollback();
                connection.setAutoCommit(true);
            }
        }

        @Override
        public void close() throws SQLException {
            connection.close();
        }
    }

    /** With a connection to each site, asked one after the other. Its two-phase commit has no log, so a crash tears it. */
    record ByHand(List<Connection> sites) implements Teller {
        static ByHand at(List<String> urls) throws SQLException {
            List<Connection> sites = new ArrayList<>();
            for (String url : urls) {
                sites.add(Servers.connect(url));
            }
            return new ByHand(sites);
        }

        @Override
        public Connection connectionFor(int account) {
            return sites.get(account / Accounts.PER_SITE);
        }

        @Override
        public void topTen() throws SQLException {
            for (Connection site : sites) {
                Accounts.query(site, Accounts.TOP_TEN, 10);
            }
        }

        @Override
        public void transaction(int[] accounts, Work work) throws SQLException {
            for (int account : accounts) {
                connectionFor(account).setAutoCommit(false);
                work.run(connectionFor(account), account);
            }
            for (String phase : List.of("prepare transaction", "commit prepared")) {
                for (int account : accounts) {
                    try (Statement statement = connectionFor(account).createStatement()) {
                        statement.execute(phase + " '" + Thread.currentThread().getName() + " " + account + "'");
                    }
                    connectionFor(account).setAutoCommit(true);
                }
            }
        }

        @Override
        public void close() throws SQLException {
            for (Connection site : sites) {
                site.close();
            }
        }
    }
}

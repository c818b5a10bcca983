package io.intarsia.xa;

import io.intarsia.error.SqlError;
import io.intarsia.xa.connection.LockMode;
import io.intarsia.xa.isolation.Isolation;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.isolation.StatementScope;
import io.intarsia.xa.transaction.SiteStatement;
import io.intarsia.xa.transaction.Sites;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import io.intarsia.xa.transaction.TransactionBranch;
import io.intarsia.xa.transaction.TransactionOptions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Drives one transaction as a session would. */
final class Client {
    final Transaction transaction;
    Map<String, String> settings = Map.of();

    Client(Sites sites, TransactionOptions options) {
        transaction = sites.begin(options);
    }

    static Client begin(Sites sites) {
        return begin(sites, Isolation.READ_COMMITTED);
    }

    static Client begin(Sites sites, Isolation isolation) {
        return new Client(sites, new TransactionOptions(isolation, false, false));
    }

    static Client autoCommit(Sites sites) {
        return new Client(sites, new TransactionOptions(Isolation.READ_COMMITTED, false, true));
    }

    static String outcome(Runnable work) {
        try {
            work.run();
            return "ok";
        } catch (SqlError failure) {
            return failure.code();
        }
    }

    /** Moves 10 from account 1 at a to account 1 at b, and leaves the transaction open. */
    Client transfer() {
        return add("a", 1, -10).add("b", 1, 10);
    }

    Client add(String site, int account, long amount) {
        return write(site, "update account set balance = balance + " + amount + " where id = " + account);
    }

    Client write(String site, String sql) {
        return write(site, sql, StatementIntent.WRITE);
    }

    Client write(String site, String sql, StatementIntent intent) {
        List<StatementFootprint.Copy> copies = List.of(new StatementFootprint.Copy(site, table(sql)));
        statement(new StatementFootprint(copies, copies, StatementFootprint.Requests.ONE_SHORT), () -> {
            try (SiteStatement statement = transaction.branch(site).prepareUpdate(sql, intent)) {
                return statement.update();
            }
        });
        return this;
    }

    Client lock(String site, LockMode mode, String... keys) {
        statement(StatementFootprint.NONE, () -> {
            transaction.branch(site).lock(mode, List.of(keys));
            return true;
        });
        return this;
    }

    long balance(String site, int account) {
        return sum("select balance from account where id = " + account, site);
    }

    /** One statement that asks each of the sites for a number. */
    long sum(String sql, String... sites) {
        return statement(
                reading(table(sql), sites),
                () -> Arrays.stream(sites).mapToLong(site -> ask(site, sql)).sum());
    }

    static StatementFootprint reading(String table, String... sites) {
        return new StatementFootprint(
                Arrays.stream(sites)
                        .map(site -> new StatementFootprint.Copy(site, table))
                        .toList(),
                List.of(),
                sites.length == 1 ? StatementFootprint.Requests.ONE_SHORT : StatementFootprint.Requests.ONE_PER_SITE);
    }

    /** Within the running statement. */
    long ask(String site, String sql) {
        TransactionBranch branch = transaction.branch(site);
        try (SiteStatement statement = branch.prepare(sql, StatementIntent.READ)) {
            ResultSet row = statement.query();
            row.next();
            return row.getLong(1);
        } catch (SQLException failure) {
            throw branch.error(failure);
        }
    }

    <T> T statement(StatementFootprint footprint, Supplier<T> work) {
        try {
            StatementScope scope = transaction.beginStatement(footprint, settings);
            T result = work.get();
            scope.close();
            return result;
        } catch (SqlError failure) {
            transaction.fail();
            throw failure;
        }
    }

    void commit() {
        transaction.commit();
    }

    void rollback() {
        transaction.rollback();
    }

    private static String table(String sql) {
        Matcher name = Pattern.compile("(?:from|update|into) (\\w+)").matcher(sql);
        return name.find() ? name.group(1) : "";
    }
}

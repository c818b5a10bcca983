package io.intarsia.federation.site;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.SiteSql;
import io.intarsia.xa.transaction.SiteStatement;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import io.intarsia.xa.transaction.TransactionBranch;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends one statement's SQL to the sites, within its transaction. Several threads may use it, as through {@link
 * SiteThreads#atOnce}. Each method takes a value for each binding of the SQL.
 *
 * <p>The logger {@code io.intarsia.sql} shows the SQL at level DEBUG. The values are shown only by the logger {@code
 * io.intarsia.values}, at level TRACE.
 */
public final class SiteClient {
    private static final Logger SQL_LOG = LoggerFactory.getLogger("io.intarsia.sql");
    private static final Logger VALUE_LOG = LoggerFactory.getLogger("io.intarsia.values");

    private final Transaction transaction;
    private @Nullable Map<String, SiteTraffic> totals;

    private StatementGuard guard = StatementGuard.NONE;

    public SiteClient(Transaction transaction) {
        this.transaction = transaction;
    }

    /** To be called before anything is sent. */
    public void guardWith(StatementGuard newGuard) {
        guard = newGuard;
    }

    /** Begins to count traffic. To be called before anything is sent. */
    public void measure() {
        totals = new ConcurrentHashMap<>();
    }

    /** The traffic so far, by the name of the site. */
    public Map<String, SiteTraffic> traffic() {
        return totals == null ? Map.of() : new TreeMap<>(totals);
    }

    /** Counters for some of the traffic with a site, or null unless traffic is measured. */
    public @Nullable SiteTraffic newTraffic(String site) {
        return totals == null ? null : new SiteTraffic(totals.computeIfAbsent(site, name -> new SiteTraffic(null)));
    }

    /** All rows of a query, or of a write with RETURNING, in one round trip. */
    public List<@Nullable Object[]> query(
            SiteSql sql, @Nullable Object[] values, List<Column> columns, StatementIntent intent) {
        return stream(sql, values, columns, intent, 0, newTraffic(sql.site())).toList();
    }

    /** The rows of a query, {@code fetchSize} in each round trip, or all at once if that is 0. */
    public SiteRows stream(
            SiteSql sql,
            @Nullable Object[] values,
            List<Column> columns,
            StatementIntent intent,
            int fetchSize,
            @Nullable SiteTraffic traffic) {
        long start = begin(sql, traffic);
        TransactionBranch branch = transaction.branch(sql.site());
        SiteStatement statement = branch.prepare(guard.text(sql), intent);
        try {
            bind(branch, statement, sql, values, traffic);
            statement
                    .jdbc()
                    .setFetchSize(
                            fetchSize > 0
                                    ? fetchSize
                                    : ValueCodec.of(branch.site()).wholeAnswer());
            SiteRows rows = new ResultSetRows(branch, statement, columns, fetchSize, traffic);
            done(intent);
            return rows;
        } catch (SQLException failure) {
            statement.close();
            throw branch.error(failure);
        } catch (RuntimeException failure) {
            statement.close();
            throw failure;
        } finally {
            end(start, traffic);
        }
    }

    /** The number of rows that a statement changed. */
    public long update(SiteSql sql, @Nullable Object[] values, StatementIntent intent) {
        SiteTraffic traffic = newTraffic(sql.site());
        long start = begin(sql, traffic);
        TransactionBranch branch = transaction.branch(sql.site());
        try (SiteStatement statement = branch.prepareUpdate(guard.text(sql), intent)) {
            bind(branch, statement, sql, values, traffic);
            long count = statement.update();
            done(intent);
            return count;
        } catch (SQLException failure) {
            throw branch.error(failure);
        } finally {
            end(start, traffic);
        }
    }

    /** Runs a write once for each set of values, as one batch, and returns the count of each. */
    public int[] batch(SiteSql sql, List<@Nullable Object[]> valueSets) {
        SiteTraffic traffic = newTraffic(sql.site());
        long start = begin(sql, traffic);
        TransactionBranch branch = transaction.branch(sql.site());
        guard.beforeBatch(sql).ifPresent(query -> {
            try (SiteStatement assertion = branch.prepare(query, StatementIntent.READ)) {
                assertion.query();
            }
        });
        try (SiteStatement statement = branch.prepare(guard.batchText(sql), StatementIntent.WRITE)) {
            return statement.batch(
                    valueSets.size(), (jdbc, row) -> bind(branch, statement, sql, valueSets.get(row), traffic));
        } finally {
            end(start, traffic);
        }
    }

    private void done(StatementIntent intent) {
        if (intent == StatementIntent.WRITE) {
            guard.written();
        }
    }

    private static long begin(SiteSql sql, @Nullable SiteTraffic traffic) {
        SQL_LOG.debug("{}: {}", sql.site(), sql.text());
        if (traffic == null) {
            return 0;
        }
        traffic.countMessage();
        return System.nanoTime();
    }

    private static void end(long start, @Nullable SiteTraffic traffic) {
        if (traffic != null) {
            traffic.countTimeSince(start);
        }
    }

    private static void bind(
            TransactionBranch branch,
            SiteStatement statement,
            SiteSql sql,
            @Nullable Object[] values,
            @Nullable SiteTraffic traffic)
            throws SQLException {
        ValueCodec engine = ValueCodec.of(branch.site());
        for (int index = 0; index < values.length; index++) {
            SiteSql.Binding binding = sql.bindings().get(index);
            engine.bind(statement.jdbc(), index + 1, binding.type(), values[index]);
            if (binding instanceof SiteSql.Shipped) {
                engine.planEachRun(statement.jdbc());
            }
        }
        if (VALUE_LOG.isTraceEnabled()) {
            VALUE_LOG.trace("{}: {}", sql.site(), Arrays.deepToString(values));
        }
        if (traffic != null) {
            traffic.countValues(values);
        }
    }
}

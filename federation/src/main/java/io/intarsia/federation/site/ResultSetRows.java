package io.intarsia.federation.site;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.xa.transaction.SiteStatement;
import io.intarsia.xa.transaction.TransactionBranch;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A site's answer, read straight from its driver. */
final class ResultSetRows implements SiteRows {
    private final TransactionBranch branch;
    private final SiteStatement statement;
    private final ResultSet results;
    private final ValueCodec values;
    private final List<Column> columns;
    private final @Nullable SiteTraffic traffic;
    private int fetchSize;
    private int leftInFetch;
    private boolean closed;

    ResultSetRows(
            TransactionBranch branch,
            SiteStatement statement,
            List<Column> columns,
            int fetchSize,
            @Nullable SiteTraffic traffic) {
        this.branch = branch;
        this.statement = statement;
        this.results = statement.query();
        this.values = ValueCodec.of(branch.site());
        this.columns = columns;
        this.traffic = traffic;
        this.fetchSize = fetchSize;
        this.leftInFetch = fetchSize == 0 ? Integer.MAX_VALUE : fetchSize;
    }

    @Override
    public boolean needsFetch() {
        return leftInFetch == 0;
    }

    @Override
    public void resize(int rows) {
        try {
            results.setFetchSize(rows);
            fetchSize = rows;
        } catch (SQLException failure) {
            throw branch.error(failure);
        }
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        if (closed) {
            return null;
        }
        if (traffic == null) {
            return read();
        }
        long start = System.nanoTime();
        if (needsFetch()) {
            traffic.countMessage();
        }
        var row = read();
        if (row != null) {
            traffic.countRowReceived(row);
        }
        traffic.countTimeSince(start);
        return row;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            statement.close();
        }
    }

    private @Nullable Object @Nullable [] read() {
        try {
            leftInFetch = (needsFetch() ? fetchSize : leftInFetch) - 1;
            if (!results.next()) {
                close();
                return null;
            }
            @Nullable Object[] row = new Object[columns.size()];
            for (int index = 0; index < row.length; index++) {
                row[index] = values.read(results, index + 1, columns.get(index).type());
            }
            return row;
        } catch (SQLException failure) {
            throw branch.error(failure);
        }
    }
}

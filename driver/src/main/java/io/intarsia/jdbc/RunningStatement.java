package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.ResultColumns;
import io.intarsia.federation.session.ResultCursor;
import io.intarsia.federation.session.Session;
import io.intarsia.federation.session.StatementRequest;
import io.intarsia.federation.session.StatementResult;
import java.sql.BatchUpdateException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a statement's requests and batches, and keeps their results. */
abstract class RunningStatement extends StatementOptions {
    private final List<JdbcResultSet> openResults = new ArrayList<>(1);
    private List<StatementResult> results = List.of();
    private int current;
    private @Nullable JdbcResultSet resultSet;
    private @Nullable JdbcResultSet generatedKeys;
    private List<StatementRequest> batch = List.of();
    private volatile @Nullable StatementRequest running;
    private volatile boolean closed;

    RunningStatement(JdbcConnection connection, StatementFactory.ResultKind resultKind) {
        super(connection, resultKind);
    }

    /** Returns whether the first result is a result set. */
    final boolean run(StatementRequest request) throws SQLException {
        Session session = start(request);
        try {
            results = session.execute(request);
        } catch (RuntimeException | StackOverflowError failure) {
            throw SqlExceptions.of(failure);
        } finally {
            collectWarnings(request);
        }
        keepKeys();
        return moveTo(0);
    }

    final ResultSet query(StatementRequest request) throws SQLException {
        run(request);
        if (resultSet == null) {
            throw SqlExceptions.of(SqlState.NO_DATA, "the statement returned no result set");
        } else if (results.size() > 1) {
            throw SqlExceptions.of(SqlState.TOO_MANY_RESULTS, "the statements returned several results; use execute");
        }
        return resultSet;
    }

    final long update(StatementRequest request) throws SQLException {
        run(request);
        for (int i = 0; i < results.size(); i++) {
            if (results.get(i).isQuery()) {
                throw SqlExceptions.of(
                        SqlState.TOO_MANY_RESULTS, "the statement returned a result set where none was expected");
            }
        }
        return getLargeUpdateCount();
    }

    final void addToBatch(StatementRequest request) {
        if (batch.isEmpty()) {
            batch = new ArrayList<>();
        }
        batch.add(request);
    }

    @Override
    public void clearBatch() {
        batch = List.of();
    }

    @Override
    public int[] executeBatch() throws SQLException {
        return Arrays.stream(executeLargeBatch())
                .mapToInt(RunningStatement::narrow)
                .toArray();
    }

    /** A batch is all or nothing, so a failure marks every entry as failed. */
    @Override
    public long[] executeLargeBatch() throws SQLException {
        requireOpen();
        if (batch.isEmpty()) {
            discardResults();
            return new long[0];
        }
        StatementRequest request = StatementRequest.batch(batch, getQueryTimeout());
        long[] counts = new long[batch.size()];
        clearBatch();
        Session session = start(request);
        try {
            results = session.execute(request);
        } catch (RuntimeException | StackOverflowError failure) {
            SQLException cause = SqlExceptions.of(failure);
            Arrays.fill(counts, EXECUTE_FAILED);
            BatchUpdateException exception = new BatchUpdateException(
                    "the batch was aborted: " + cause.getMessage(), cause.getSQLState(), 0, counts, cause);
            exception.setNextException(cause);
            throw exception;
        } finally {
            collectWarnings(request);
        }
        Arrays.setAll(counts, entry -> results.get(entry).count());
        keepKeys();
        results = List.of();
        return counts;
    }

    @Override
    public @Nullable ResultSet getResultSet() throws SQLException {
        requireOpen();
        return resultSet;
    }

    @Override
    public int getUpdateCount() throws SQLException {
        return narrow(getLargeUpdateCount());
    }

    @Override
    public long getLargeUpdateCount() throws SQLException {
        requireOpen();
        return current < results.size() ? results.get(current).count() : -1;
    }

    @Override
    public boolean getMoreResults() throws SQLException {
        return getMoreResults(CLOSE_ALL_RESULTS);
    }

    @Override
    public boolean getMoreResults(int closing) throws SQLException {
        requireOpen();
        for (JdbcResultSet open : List.copyOf(openResults)) {
            if (open != generatedKeys
                    && (closing == CLOSE_ALL_RESULTS || (closing == CLOSE_CURRENT_RESULT && open == resultSet))) {
                open.release();
                openResults.remove(open);
            }
        }
        return moveTo(Math.min(current + 1, results.size()));
    }

    @Override
    public ResultSet getGeneratedKeys() throws SQLException {
        requireOpen();
        return generatedKeys != null
                ? generatedKeys
                : JdbcResultSet.of(connection, new ResultColumns(List.of()), List.of());
    }

    @Override
    public void cancel() {
        StatementRequest request = running;
        if (request != null) {
            connection.cancel(request);
        }
    }

    @Override
    public void close() throws SQLException {
        if (!closed) {
            closed = true;
            cancelIfExecuting();
            discardResults();
        }
    }

    @Override
    public boolean isClosed() {
        return closed;
    }

    /** Called when the application itself closes a result set. */
    final void resultClosed(JdbcResultSet result) throws SQLException {
        if (openResults.remove(result) && openResults.isEmpty() && !closed && isCloseOnCompletion()) {
            close();
        }
    }

    static int narrow(long count) {
        return count > Integer.MAX_VALUE ? SUCCESS_NO_INFO : (int) count;
    }

    /** Another thread may close a statement to stop it. One that has its results already is simply abandoned. */
    private void cancelIfExecuting() {
        if (results.isEmpty()) {
            cancel();
        }
    }

    private Session start(StatementRequest request) throws SQLException {
        Session session = connection.session();
        discardResults();
        warnings.clear();
        running = request;
        return session;
    }

    private void collectWarnings(StatementRequest request) {
        for (StatementRequest.Notice notice : request.notices()) {
            warnings.add(notice.message(), notice.state().code());
        }
    }

    /** A batch gives the keys of all its entries with the first. */
    private void keepKeys() throws SQLException {
        ResultCursor keys = results.isEmpty() || results.get(0).isQuery()
                ? null
                : results.get(0).rows();
        if (keys != null) {
            generatedKeys = open(keys, 0);
        }
    }

    private boolean moveTo(int index) throws SQLException {
        current = index;
        ResultCursor rows = index < results.size() && results.get(index).isQuery()
                ? results.get(index).rows()
                : null;
        resultSet = rows == null ? null : open(rows, getLargeMaxRows());
        return resultSet != null;
    }

    private JdbcResultSet open(ResultCursor rows, long maxRows) throws SQLException {
        JdbcResultSet opened = new JdbcResultSet(this, rows, maxRows);
        openResults.add(opened);
        return opened;
    }

    private void discardResults() throws SQLException {
        for (int i = 0; i < openResults.size(); i++) {
            openResults.get(i).release();
        }
        for (int i = current + 1; i < results.size(); i++) {
            SqlExceptions.run(results.get(i)::close);
        }
        openResults.clear();
        results = List.of();
        current = 0;
        resultSet = null;
        generatedKeys = null;
    }
}

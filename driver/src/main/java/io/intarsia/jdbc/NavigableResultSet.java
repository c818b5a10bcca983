package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.federation.session.ResultColumns;
import io.intarsia.federation.session.ResultCursor;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result set's position. A scrollable one keeps all its rows; a forward-only one looks at most one row ahead. */
abstract class NavigableResultSet extends LabelledResultSet {
    final RunningStatement statement;
    final ResultColumns heading;

    private final ResultCursor cursor;
    private final @Nullable List<@Nullable Object[]> all;
    private final long maxRows;
    private long fetched;
    private @Nullable Object @Nullable [] ahead;
    private @Nullable Object @Nullable [] row;

    /** From 1; 0 is before the first row, and one more than the number of rows is after the last. */
    private long position;

    private int fetchSize;
    private int fetchDirection;
    private boolean closed;

    NavigableResultSet(RunningStatement statement, ResultCursor cursor, long maxRows) throws SQLException {
        this.statement = statement;
        this.heading = cursor.heading();
        this.cursor = cursor;
        this.maxRows = maxRows == 0 ? Long.MAX_VALUE : maxRows;
        this.fetchSize = statement.getFetchSize();
        this.fetchDirection = statement.getFetchDirection();
        this.all = statement.getResultSetType() == TYPE_FORWARD_ONLY ? null : fetchAll();
    }

    final @Nullable Object[] currentRow() throws SQLException {
        if (row == null) {
            requireOpen();
            throw SqlExceptions.of(SqlState.INVALID_CURSOR_STATE, "the result set is not on a row; call next first");
        }
        return row;
    }

    final void requireOpen() throws SQLException {
        if (closed) {
            throw SqlExceptions.of(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "the result set is closed");
        }
    }

    /** Closes it without telling the statement. */
    final void release() throws SQLException {
        if (!closed) {
            closed = true;
            row = null;
            SqlExceptions.run(cursor::close);
        }
    }

    @Override
    public boolean isClosed() {
        return closed;
    }

    @Override
    public boolean next() throws SQLException {
        requireOpen();
        if (all != null) {
            return moveTo(position + 1);
        }
        row = null;
        row = peek();
        ahead = null;
        position = row == null ? fetched + 1 : fetched;
        return row != null;
    }

    @Override
    public boolean previous() throws SQLException {
        return moveTo(position - 1);
    }

    @Override
    public boolean first() throws SQLException {
        return moveTo(1);
    }

    @Override
    public boolean last() throws SQLException {
        return absolute(-1);
    }

    @Override
    public void beforeFirst() throws SQLException {
        moveTo(0);
    }

    @Override
    public void afterLast() throws SQLException {
        moveTo(fetched + 1);
    }

    @Override
    public boolean absolute(int number) throws SQLException {
        return moveTo(number < 0 ? fetched + 1 + number : number);
    }

    @Override
    public boolean relative(int rows) throws SQLException {
        return moveTo(position + rows);
    }

    @Override
    public boolean isBeforeFirst() throws SQLException {
        requireOpen();
        return position == 0 && (fetched > 0 || peek() != null);
    }

    @Override
    public boolean isAfterLast() throws SQLException {
        requireOpen();
        return fetched > 0 && position > fetched;
    }

    @Override
    public boolean isFirst() throws SQLException {
        return getRow() == 1;
    }

    @Override
    public boolean isLast() throws SQLException {
        requireOpen();
        return row != null && position == fetched && peek() == null;
    }

    @Override
    public int getRow() throws SQLException {
        requireOpen();
        return row == null ? 0 : (int) position;
    }

    @Override
    public int findColumn(String label) throws SQLException {
        requireOpen();
        int index = heading.indexOf(label);
        if (index < 0) {
            throw SqlExceptions.of(SqlState.UNDEFINED_COLUMN, "the result has no column \"" + label + "\"");
        }
        return index + 1;
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        requireOpen();
        return new JdbcResultSetMetaData(heading);
    }

    @Override
    public Statement getStatement() throws SQLException {
        requireOpen();
        return statement;
    }

    @Override
    public void setFetchDirection(int direction) throws SQLException {
        requireOpen();
        if (StatementOptions.checkedDirection(direction) != FETCH_FORWARD) {
            scrollable();
        }
        fetchDirection = direction;
    }

    @Override
    public int getFetchDirection() throws SQLException {
        return whileOpen(fetchDirection);
    }

    @Override
    public void setFetchSize(int rows) throws SQLException {
        SqlExceptions.requireNotNegative(rows, "the fetch size");
        fetchSize = whileOpen(rows);
    }

    @Override
    public int getFetchSize() throws SQLException {
        return whileOpen(fetchSize);
    }

    @Override
    public int getType() throws SQLException {
        return whileOpen(statement.getResultSetType());
    }

    @Override
    public int getConcurrency() throws SQLException {
        return whileOpen(CONCUR_READ_ONLY);
    }

    @Override
    public int getHoldability() throws SQLException {
        return whileOpen(statement.getResultSetHoldability());
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        requireOpen();
        return null;
    }

    @Override
    public void clearWarnings() throws SQLException {
        requireOpen();
    }

    @Override
    public @Nullable String getCursorName() throws SQLException {
        requireOpen();
        return null;
    }

    @Override
    public boolean rowUpdated() throws SQLException {
        return whileOpen(false);
    }

    @Override
    public boolean rowInserted() throws SQLException {
        return whileOpen(false);
    }

    @Override
    public boolean rowDeleted() throws SQLException {
        return whileOpen(false);
    }

    private <T> T whileOpen(T answer) throws SQLException {
        requireOpen();
        return answer;
    }

    private boolean moveTo(long target) throws SQLException {
        List<@Nullable Object[]> rows = scrollable();
        position = Math.max(0, Math.min(target, fetched + 1));
        row = position >= 1 && position <= fetched ? rows.get((int) position - 1) : null;
        return row != null;
    }

    private List<@Nullable Object[]> scrollable() throws SQLException {
        requireOpen();
        if (all == null) {
            throw SqlExceptions.of(
                    SqlState.INVALID_CURSOR_STATE, "the result set is forward-only; ask for TYPE_SCROLL_INSENSITIVE");
        }
        return all;
    }

    private List<@Nullable Object[]> fetchAll() throws SQLException {
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (@Nullable Object[] next = fetch(); next != null; next = fetch()) {
            rows.add(next);
        }
        return rows;
    }

    private @Nullable Object @Nullable [] peek() throws SQLException {
        if (ahead == null) {
            ahead = fetch();
        }
        return ahead;
    }

    private @Nullable Object @Nullable [] fetch() throws SQLException {
        try {
            @Nullable Object[] next = fetched < maxRows ? cursor.next() : null;
            if (next != null && ++fetched == maxRows) {
                cursor.close();
            }
            return next;
        } catch (RuntimeException | StackOverflowError failure) {
            throw SqlExceptions.of(failure);
        }
    }
}

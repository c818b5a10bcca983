package io.intarsia.federation.write.table;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.site.SiteClient;
import io.intarsia.federation.site.ValueCodec;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.type.SqlType;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.StatementIntent;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads given rows from one copy. Several threads may use one, each for another site. */
final class CopyReader {
    /** A row as one copy has it, with its physical address there. */
    @SuppressWarnings("ArrayRecordComponent")
    record Located(@Nullable Object[] values, String address) {}

    /** Up to so many rows without a key are sought by the values of one column, and more by reading all rows. */
    private static final int FEW = 256;

    private final WritableTable table;
    private final StatementExecution execution;

    CopyReader(WritableTable table, StatementExecution execution) {
        this.table = table;
        this.execution = execution;
    }

    /** The wanted columns of the rows that a filter passes, as the transaction sees them. */
    void read(
            CopyStatements copy,
            List<TableColumn> wanted,
            CopyStatements.Filter filter,
            @Nullable RowLockRequest locking,
            Consumer<@Nullable Object[]> sink) {
        stream(
                copy,
                copy.select(wanted, false, filter, locking),
                valuesOf(wanted),
                locking,
                row -> sink.accept(spread(row, wanted)));
    }

    /** Locks rows whose key is rounded as it is read, and makes sure that it still finds each of them alone. */
    List<@Nullable Object[]> lockDistinct(
            CopyStatements copy, List<TableColumn> wanted, CopyStatements.Filter filter, RowLockRequest locking) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        read(copy, wanted, filter, locking, rows::add);
        ColumnList key = table.identity();
        for (List<@Nullable Object[]> piece : RowChunks.splitFor(key, rows)) {
            Set<String> seen = new HashSet<>();
            read(copy, key.columns(), copy.matchingStored(key, piece), null, row -> {
                if (!seen.add(key.key(row))) {
                    throw SqlState.FEATURE_NOT_SUPPORTED.error(
                            "cannot lock or change the row %s of table \"%s\": at site \"%s\" another row's key differs from it only in nanoseconds, which PostgreSQL's types lack; give one of them another key there"
                                    .formatted(key.describe(row), table.name(), copy.site()));
                }
            });
        }
        return rows;
    }

    /**
     * The same as last committed, whatever the transaction's snapshot, and without its own changes. A table that the
     * transaction itself has created, altered or emptied cannot be read from outside; but then nobody else can have
     * added a row to it either.
     */
    void readLatest(
            CopyStatements copy,
            List<TableColumn> wanted,
            CopyStatements.Filter filter,
            Consumer<@Nullable Object[]> sink) {
        SiteRequest request = copy.select(wanted, false, filter, null);
        Site site = execution.sites().site(copy.site());
        ValueCodec engine = ValueCodec.of(site);
        try {
            site.commitAside(connection -> {
                Connector.of(site).data().limitReadWaits(connection);
                try (PreparedStatement statement =
                        connection.prepareStatement(request.sql().text())) {
                    for (int index = 0; index < request.values().length; index++) {
                        engine.bind(statement, index + 1, filter.types().get(index), request.values()[index]);
                    }
                    statement.setFetchSize(RowChunks.ROWS);
                    readAll(statement, engine, wanted, sink);
                }
                return true;
            });
        } catch (SqlError failure) {
            if (!failure.is(SqlState.LOCK_NOT_AVAILABLE)
                    && !failure.is(SqlState.UNDEFINED_TABLE)
                    && !failure.is(SqlState.UNDEFINED_COLUMN)) {
                throw failure;
            }
        }
    }

    private void readAll(
            PreparedStatement statement, ValueCodec engine, List<TableColumn> wanted, Consumer<@Nullable Object[]> sink)
            throws SQLException {
        try (ResultSet rows = statement.executeQuery()) {
            while (rows.next()) {
                @Nullable Object[] row = table.newRow();
                for (int index = 0; index < wanted.size(); index++) {
                    row[wanted.get(index).position()] =
                            engine.read(rows, index + 1, wanted.get(index).type());
                }
                sink.accept(row);
            }
        }
    }

    /**
     * Locks rows of a table without a key: for each of the given rows one of its exact twins, as far as there are any.
     *
     * @return the addresses of the locked rows, by their images
     */
    Map<String, Deque<String>> locate(CopyStatements copy, List<@Nullable Object[]> rows, RowLockRequest locking) {
        Map<String, Integer> needed = new HashMap<>();
        rows.forEach(row -> needed.merge(table.columns().image(row), 1, Integer::sum));
        List<String> addresses = new ArrayList<>();
        readLocated(copy, narrowing(copy, rows), null, found -> {
            String image = table.columns().image(found.values());
            if (needed.getOrDefault(image, 0) > 0) {
                needed.merge(image, -1, Integer::sum);
                addresses.add(found.address());
            }
        });
        Map<String, Deque<String>> locked = new HashMap<>();
        for (List<String> piece : RowChunks.split(addresses, RowChunks.ROWS)) {
            readLocated(
                    copy,
                    copy.at(piece),
                    locking,
                    found -> locked.computeIfAbsent(table.columns().image(found.values()), image -> new ArrayDeque<>())
                            .add(found.address()));
        }
        return locked;
    }

    /** A filter that passes at least these rows: by the integer or text column in which they differ most. */
    private CopyStatements.Filter narrowing(CopyStatements copy, List<@Nullable Object[]> rows) {
        ColumnList best = table.columns().columns().stream()
                .filter(column -> rows.size() <= FEW
                        && (column.type().isInteger()
                                || column.type().kind() == SqlType.Kind.VARCHAR
                                || column.type().equals(SqlType.TEXT)))
                .filter(copy::takes)
                .map(column -> new ColumnList(List.of(column)))
                .filter(column -> rows.stream().noneMatch(column::hasNull))
                .max(Comparator.comparingLong(
                        column -> rows.stream().map(column::key).distinct().count()))
                .orElse(new ColumnList(List.of()));
        return copy.matching(best, rows);
    }

    private void readLocated(
            CopyStatements copy,
            CopyStatements.Filter filter,
            @Nullable RowLockRequest locking,
            Consumer<Located> sink) {
        List<TableColumn> wanted = table.columns().columns();
        List<Column> columns = new ArrayList<>(valuesOf(wanted));
        columns.add(CopyStatements.ADDRESS);
        stream(
                copy,
                copy.select(wanted, true, filter, locking),
                columns,
                locking,
                row -> sink.accept(new Located(spread(row, wanted), (String) requireNonNull(row[wanted.size()]))));
    }

    private void stream(
            CopyStatements copy,
            SiteRequest request,
            List<Column> columns,
            @Nullable RowLockRequest locking,
            Consumer<@Nullable Object[]> sink) {
        execution.checkCancelled();
        SiteClient client = execution.client();
        client.stream(
                        request.sql(),
                        request.values(),
                        columns,
                        locking == null ? StatementIntent.READ : StatementIntent.LOCK,
                        locking == null ? 2 * RowChunks.ROWS : 0,
                        client.newTraffic(copy.site()))
                .drain(sink);
    }

    private static List<Column> valuesOf(List<TableColumn> columns) {
        return columns.stream().map(TableColumn::value).toList();
    }

    private @Nullable Object[] spread(@Nullable Object[] narrow, List<TableColumn> columns) {
        @Nullable Object[] row = table.newRow();
        for (int index = 0; index < columns.size(); index++) {
            row[columns.get(index).position()] = narrow[index];
        }
        return row;
    }
}

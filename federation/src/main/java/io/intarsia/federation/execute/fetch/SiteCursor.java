package io.intarsia.federation.execute.fetch;

import io.intarsia.error.SqlError;
import io.intarsia.federation.rows.RowSizes;
import io.intarsia.federation.site.SiteRows;
import io.intarsia.rewriter.algebra.Column;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A query for a site, and then its answer, fetched in pieces whose size follows the width of the rows. */
public final class SiteCursor {
    private static final int FIRST_FETCH_ROWS = 1_000;
    private static final int MOST_FETCH_ROWS = 10_000;
    private static final long MOST_FETCH_BYTES = 1 << 20;

    /** Sends the query with a fetch size, or with 0 for all rows at once. */
    @FunctionalInterface
    public interface Sender {
        SiteRows send(int fetchSize);
    }

    private final String site;
    private final Sender sender;
    private final long guessedWidth;
    private final long rowLimit;
    private final boolean quick;
    private LongSupplier fetchBytes = () -> MOST_FETCH_BYTES;
    private @Nullable SiteRows rows;
    private @Nullable SqlError refusal;
    private boolean paged;
    private long rowsInFetch;
    private long bytesInFetch;

    /**
     * Sends nothing yet.
     *
     * @param guessedWidth from {@link #guessWidth}
     * @param rowLimit a number of rows that the answer cannot exceed
     * @param quick whether it is a plain read that should be answered at once, by a site that can be overlapped
     */
    public SiteCursor(String site, Sender sender, long guessedWidth, long rowLimit, boolean quick) {
        this.site = site;
        this.sender = sender;
        this.guessedWidth = guessedWidth;
        this.rowLimit = rowLimit;
        this.quick = quick;
    }

    /** The bytes that a row of these columns may take, erring on the large side for the types of large values. */
    public static long guessWidth(List<Column> columns) {
        return 32
                + columns.stream()
                        .mapToLong(column -> switch (column.type().kind()) {
                            case BYTEA, JSON, JSONB -> 8_192;
                            case TEXT, VARCHAR, ARRAY, OTHER -> 128;
                            default -> 32;
                        })
                        .sum();
    }

    String site() {
        return site;
    }

    /** Whether one quick round trip brings its whole answer, within so many bytes. */
    boolean isQuickWithin(long bytes) {
        return quick && rowLimit <= fetchSize(bytes, guessedWidth, FIRST_FETCH_ROWS);
    }

    /** Sends the query before its rows are wanted. That the site is down is kept for the reader, who may try a copy. */
    void sendAhead() {
        try {
            rows = send();
        } catch (SqlError failure) {
            refusal = failure;
            if (!SiteQueryDispatcher.isSiteDown(failure)) {
                throw failure;
            }
        }
    }

    /** Keeps each fetch to about so many bytes. To be called before the first row is read. */
    void limitFetches(LongSupplier bytes) {
        fetchBytes = bytes;
    }

    /** Whether the next row takes a round trip. */
    boolean needsSite() {
        return rows == null || rows.needsFetch();
    }

    @Nullable
    Object @Nullable [] next() {
        if (rows == null) {
            if (refusal != null) {
                throw refusal;
            }
            rows = send();
        } else if (rows.needsFetch() && rowsInFetch > 0) {
            rows.resize(fetchSize(
                    fetchBytes.getAsLong(), bytesInFetch / rowsInFetch, Math.min(MOST_FETCH_ROWS, 4 * rowsInFetch)));
            rowsInFetch = 0;
            bytesInFetch = 0;
        }
        var row = rows.next();
        if (paged && row != null) {
            rowsInFetch++;
            bytesInFetch += RowSizes.of(row);
        }
        return row;
    }

    private SiteRows send() {
        int size = fetchSize(fetchBytes.getAsLong(), guessedWidth, FIRST_FETCH_ROWS);
        paged = rowLimit > size;
        return sender.send(paged ? size : 0);
    }

    void close() {
        if (rows != null) {
            rows.close();
        }
    }

    private static int fetchSize(long bytes, long width, long mostRows) {
        return (int) Math.max(1, Math.min(mostRows, Math.min(MOST_FETCH_BYTES, bytes) / width));
    }
}

package io.intarsia.federation.execute.fetch;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.rows.Rows;
import io.intarsia.xa.connection.OverlappedRequests;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The site queries of one statement. Opening an operator only submits them. Once the plan is open, a lone query or a few
 * quick ones are sent from the caller's thread, and cost no thread, buffer or lock. Otherwise the one whose rows are first
 * wanted is sent and read on that thread, and all others go to the background. So a plan of any shape asks its sites at
 * once. One thread at a time uses it.
 */
public final class SiteQueryDispatcher {
    private static final long LARGEST_ALLOWANCE = 16 << 20;
    private static final long SMALLEST_ALLOWANCE = 256 << 10;

    /** The statement as a whole. Any thread may call it. */
    public interface Statement {
        /** Stops all its work, for this reason unless it has one already. */
        void cancel(SqlError reason);

        /** Throws that reason, if there is one. */
        void check();
    }

    private final Statement statement;
    private final long allowance;
    private final List<Request> open = new ArrayList<>(2);
    private final AtomicInteger beingRead = new AtomicInteger();
    private @Nullable ReadAhead readAhead;

    /** Rows that were fetched and not yet read take about a quarter of the budget, on top of it. */
    public SiteQueryDispatcher(Statement statement, long budget) {
        this.statement = statement;
        this.allowance = Math.max(SMALLEST_ALLOWANCE, Math.min(LARGEST_ALLOWANCE, budget / 4));
    }

    /** Whether the failure says that a site cannot be reached, rather than that it refused. */
    public static boolean isSiteDown(SqlError failure) {
        return failure.code().startsWith("08") || failure.code().startsWith("57P0");
    }

    public Rows submit(SiteCursor cursor) {
        Request request = new Request(cursor);
        open.add(request);
        return request;
    }

    /**
     * Sends a lone query, or a few quick ones to as many sites, from this thread. Slow ones wait for their reader, since
     * one site's refusal would here be seen only after all the others had answered.
     */
    public void sendIfFew() {
        if (open.size() == 1 && !open.get(0).started) {
            open.get(0).sendAhead();
        } else if (open.size() > 1 && areAllQuick()) {
            List<Runnable> sendings = new ArrayList<>(open.size());
            open.forEach(request -> sendings.add(request::sendAhead));
            OverlappedRequests.runAll(sendings);
        }
    }

    /** Sends what was submitted, and waits until each site has answered a query. */
    public void settle() {
        sendSubmitted();
        if (readAhead != null) {
            readAhead.awaitFirstFetches();
            statement.check();
        }
    }

    public void pause() {
        if (readAhead != null) {
            readAhead.pause();
        }
    }

    /** Stops the fetches that are under way, since the statement has failed and need not wait for them. */
    public void abandon(SqlError failure) {
        if (readAhead != null && readAhead.isRunning()) {
            statement.cancel(failure);
        }
    }

    /** Closes all that is open. It throws no failure of a query. */
    public void close() {
        pause();
        while (!open.isEmpty()) {
            open.get(open.size() - 1).release();
        }
    }

    private long share() {
        return allowance / open.size();
    }

    private boolean areAllQuick() {
        if (readAhead != null || open.size() > OverlappedRequests.MOST_SITES) {
            return false;
        }
        Set<String> sites = new HashSet<>();
        for (Request request : open) {
            if (request.started || !request.cursor.isQuickWithin(share() / 2) || !sites.add(request.cursor.site())) {
                return false;
            }
        }
        return true;
    }

    private void sendSubmitted() {
        for (Request request : open) {
            if (!request.started) {
                if (readAhead == null) {
                    readAhead = new ReadAhead(allowance, this::failedInBackground);
                }
                request.start();
                request.feed = readAhead.start(request.cursor, share());
            }
        }
    }

    /** A site's error aborts its transaction, so the statement fails even if these rows are never wanted. */
    private void failedInBackground(Throwable failure) {
        if (failure instanceof SqlError error && !isSiteDown(error) && !isConsequence(error)) {
            statement.cancel(error);
        }
    }

    /** Whether the failure may come from another query's failure on the same connection. */
    private static boolean isConsequence(SqlError failure) {
        return failure.is(SqlState.IN_FAILED_SQL_TRANSACTION) || failure.is(SqlState.INVALID_CURSOR_NAME);
    }

    private final class Request implements Rows {
        private final SiteCursor cursor;
        private boolean started;
        private volatile boolean wanted;
        private boolean closed;
        private @Nullable Rows feed;

        Request(SiteCursor cursor) {
            this.cursor = cursor;
        }

        @Override
        public @Nullable Object @Nullable [] next() {
            if (closed) {
                return null;
            }
            statement.check();
            if (!wanted) {
                beingRead.incrementAndGet();
                wanted = true;
                if (!started) {
                    start();
                }
                if (feed == null) {
                    sendSubmitted();
                }
            }
            var row = read();
            if (row == null) {
                close();
            }
            return row;
        }

        @Override
        public void close() {
            if (!closed) {
                release();
                if (feed != null) {
                    reportUnseenFailure();
                }
            }
        }

        /** As a copy, since the reason itself may be on its way up, and an exception cannot suppress itself. */
        private void reportUnseenFailure() {
            try {
                statement.check();
            } catch (SqlError reason) {
                throw reason.causedBy(reason);
            }
        }

        /** A fetch is held twice, by the site's driver and as rows. Queries that wait their turn get small ones. */
        private void start() {
            started = true;
            long whileWaiting = share();
            cursor.limitFetches(() -> (wanted ? allowance / Math.max(1, beingRead.get()) : whileWaiting) / 2);
        }

        private void sendAhead() {
            statement.check();
            start();
            cursor.sendAhead();
        }

        private @Nullable Object @Nullable [] read() {
            try {
                return feed == null ? cursor.next() : feed.next();
            } catch (SqlError failure) {
                if (isConsequence(failure)) {
                    pause();
                    statement.check();
                }
                throw failure;
            }
        }

        private void release() {
            closed = true;
            open.remove(this);
            if (wanted) {
                beingRead.decrementAndGet();
            }
            if (feed == null) {
                cursor.close();
            } else {
                feed.close();
            }
        }
    }
}

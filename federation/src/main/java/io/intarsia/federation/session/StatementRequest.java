package io.intarsia.federation.session;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Argument;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One call by the application: a text with its arguments, or a batch of such. It is run once. */
public final class StatementRequest {
    /** What PostgreSQL would send as a notice or warning. */
    public record Notice(SqlState state, String message) {}

    private final RequestText text;
    private final Argument[] arguments;
    private final @Nullable List<String> keyColumns;
    private final int timeoutSeconds;
    private final int fetchSize;
    private final List<StatementRequest> batch;
    private List<Notice> notices = List.of();
    private @Nullable StatementRequest whole;
    private long maxRows;
    private volatile boolean cancelled;

    /**
     * Takes over the array of arguments.
     *
     * @param keyColumns the columns that a write returns as generated keys: null for none, empty for all
     * @param timeoutSeconds 0 for no limit
     * @param fetchSize how many rows to read ahead of the application, or 0 for the usual number
     */
    public StatementRequest(
            RequestText text,
            Argument[] arguments,
            @Nullable List<String> keyColumns,
            int timeoutSeconds,
            int fetchSize) {
        this(text, arguments, keyColumns, timeoutSeconds, fetchSize, List.of());
    }

    private StatementRequest(
            RequestText text,
            Argument[] arguments,
            @Nullable List<String> keyColumns,
            int timeoutSeconds,
            int fetchSize,
            List<StatementRequest> batch) {
        this.text = text;
        this.arguments = arguments;
        this.keyColumns = keyColumns;
        this.timeoutSeconds = timeoutSeconds;
        this.fetchSize = fetchSize;
        this.batch = batch;
    }

    public static StatementRequest of(String sql) {
        return new StatementRequest(RequestText.plain(sql), new Argument[0], null, 0, 0);
    }

    /** One or more requests that succeed or fail together. Each gives one count, and the first gives the keys of all. */
    public static StatementRequest batch(List<StatementRequest> entries, int timeoutSeconds) {
        StatementRequest first = entries.get(0);
        StatementRequest batch =
                new StatementRequest(first.text, first.arguments, first.keyColumns, timeoutSeconds, 0, entries);
        entries.forEach(entry -> entry.whole = batch);
        return batch;
    }

    /** Says that the application reads at most so many rows of a result, or with 0 all. */
    public StatementRequest withMaxRows(long rows) {
        maxRows = rows;
        return this;
    }

    long maxRows() {
        return maxRows;
    }

    public List<Notice> notices() {
        return notices;
    }

    void notice(SqlState state, String message) {
        StatementRequest owner = whole == null ? this : whole;
        if (owner.notices.isEmpty()) {
            owner.notices = new ArrayList<>();
        }
        owner.notices.add(new Notice(state, message));
    }

    RequestText text() {
        return text;
    }

    /** The arguments for one statement's question marks, then the given ones. */
    Argument[] arguments(RequestText.Part part, List<Argument> literals) {
        if (literals.isEmpty() && part.parameterCount() == arguments.length) {
            return arguments;
        }
        Argument[] all = new Argument[part.parameterCount() + literals.size()];
        System.arraycopy(arguments, part.firstParameter(), all, 0, part.parameterCount());
        for (int i = 0; i < literals.size(); i++) {
            all[part.parameterCount() + i] = literals.get(i);
        }
        return all;
    }

    @Nullable
    List<String> keyColumns() {
        return keyColumns;
    }

    int timeoutSeconds() {
        return timeoutSeconds;
    }

    int fetchSize() {
        return fetchSize;
    }

    /** Empty unless this is a batch. */
    List<StatementRequest> entries() {
        return batch;
    }

    void markCancelled() {
        cancelled = true;
    }

    boolean isCancelled() {
        return whole == null ? cancelled : whole.cancelled;
    }
}

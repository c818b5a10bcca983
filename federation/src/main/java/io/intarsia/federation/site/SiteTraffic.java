package io.intarsia.federation.site;

import io.intarsia.sql.type.Interval;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What went to and from a site, for EXPLAIN ANALYZE. Any thread may add to it. */
public final class SiteTraffic {
    private final @Nullable SiteTraffic total;
    private final LongAdder messages = new LongAdder();
    private final LongAdder rowsSent = new LongAdder();
    private final LongAdder rowsReceived = new LongAdder();
    private final LongAdder bytes = new LongAdder();
    private final LongAdder nanos = new LongAdder();

    /** Whatever is counted here is counted in the total too, if there is one. */
    SiteTraffic(@Nullable SiteTraffic total) {
        this.total = total;
    }

    /** Round trips: one for each statement or batch, and one for each further fetch. */
    public long messages() {
        return messages.sum();
    }

    /** The rows sent along with queries, as arrays. */
    public long rowsSent() {
        return rowsSent.sum();
    }

    public long rowsReceived() {
        return rowsReceived.sum();
    }

    /** The size of the values in both directions, without the protocol's own bytes. */
    public long bytes() {
        return bytes.sum();
    }

    /** The time spent waiting for the site and reading its answers. */
    public Duration time() {
        return Duration.ofNanos(nanos.sum());
    }

    public void countRowsSent(long rows) {
        count(traffic -> traffic.rowsSent, rows);
    }

    void countMessage() {
        count(traffic -> traffic.messages, 1);
    }

    void countRowReceived(@Nullable Object[] row) {
        count(traffic -> traffic.rowsReceived, 1);
        countValues(row);
    }

    void countValues(@Nullable Object[] values) {
        count(traffic -> traffic.bytes, size(Arrays.asList(values)));
    }

    void countTimeSince(long start) {
        count(traffic -> traffic.nanos, System.nanoTime() - start);
    }

    private void count(Function<SiteTraffic, LongAdder> counter, long amount) {
        counter.apply(this).add(amount);
        if (total != null) {
            total.count(counter, amount);
        }
    }

    private static long size(@Nullable Object value) {
        if (value instanceof List<?> elements) {
            return elements.stream().mapToLong(SiteTraffic::size).sum();
        } else if (value instanceof String text) {
            return text.getBytes(StandardCharsets.UTF_8).length;
        } else if (value instanceof byte[] binary) {
            return binary.length;
        } else if (value instanceof UUID || value instanceof Interval) {
            return 2L * Long.BYTES;
        }
        return value == null || value instanceof Boolean ? 1 : Long.BYTES;
    }
}

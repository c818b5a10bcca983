package io.intarsia.benchmarks;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;

/** The times that an operation took, in microseconds. */
final class Latencies {
    private double[] samples = new double[1024];
    private int count;

    /** Something to time. */
    @FunctionalInterface
    interface Operation {
        void run() throws SQLException;
    }

    /** Repeats the operation, at least once, for about this long. */
    Latencies measure(Operation operation, Duration length) throws SQLException {
        long end = System.nanoTime() + length.toNanos();
        long now;
        do {
            long start = System.nanoTime();
            operation.run();
            now = System.nanoTime();
            add((now - start) / 1e3);
        } while (now < end);
        return this;
    }

    private void add(double microseconds) {
        if (count == samples.length) {
            samples = Arrays.copyOf(samples, 2 * count);
        }
        samples[count++] = microseconds;
    }

    void addAll(Latencies other) {
        Arrays.stream(other.samples, 0, other.count).forEach(this::add);
    }

    double median() {
        return percentile(50);
    }

    double percentile(int percent) {
        Arrays.sort(samples, 0, count);
        return samples[(int) ((long) count * percent / 100)];
    }
}

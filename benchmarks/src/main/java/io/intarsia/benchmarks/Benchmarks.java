package io.intarsia.benchmarks;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;

/** Runs the benchmark that the command line names. */
public final class Benchmarks {
    private static final int WRONG_USAGE = 2;

    /** A measurement, which prints its figures and throws if an answer is wrong. */
    @FunctionalInterface
    private interface Benchmark {
        void run() throws IOException, SQLException;
    }

    private static final Map<String, Benchmark> BY_NAME = new TreeMap<>(Map.of(
            "short-statements",
            ShortStatements::run,
            "bulk",
            Bulk::run,
            "tpch",
            Tpch::run,
            "growth",
            Growth::run,
            "overhead",
            Overhead::run,
            "start-up",
            StartUp::run,
            "bounded-memory",
            BoundedMemory::run,
            "killed-relayout",
            KilledRelayout::run));

    private Benchmarks() {}

    public static void main(String[] arguments) throws IOException, SQLException {
        Benchmark benchmark = arguments.length == 1 ? BY_NAME.get(arguments[0]) : null;
        if (benchmark == null) {
            System.err.println("usage: benchmarks/run NAME, where NAME is one of " + BY_NAME.keySet());
            System.exit(WRONG_USAGE);
            return;
        }
        // The embedded servers and the peers' threads stop only when the JVM does.
        Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
            thread.getThreadGroup().uncaughtException(thread, failure);
            System.exit(1);
        });
        benchmark.run();
        System.exit(0);
    }
}

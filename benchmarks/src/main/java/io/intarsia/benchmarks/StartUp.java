package io.intarsia.benchmarks;

import io.intarsia.federation.session.Federations;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Locale;

/** The time from the start of a JVM that has only the all-in-one jar to the first row of the bank sample. */
final class StartUp {
    private static final Path SAMPLE = Path.of("samples", "bank");
    private static final String PROGRAM = "driver/target/intarsia-jdbc-all.jar";

    private StartUp() {}

    static void run() throws IOException, SQLException {
        try (Cluster cluster = new Cluster()) {
            String url = "jdbc:intarsia:" + cluster.newFile(Files.readString(SAMPLE.resolve("bank.yaml")));
            try (Connection connection = DriverManager.getConnection(url);
                    Statement statement = connection.createStatement()) {
                statement.execute(Files.readString(SAMPLE.resolve("setup.sql")));
            }
            Federations.closeIdle();
            double[] seconds = new double[7];
            for (int round = 0; round < seconds.length; round++) {
                seconds[round] = firstRow(url);
            }
            Arrays.sort(seconds);
            System.out.printf(
                    Locale.ROOT,
                    "from the JVM's start to the first row: %.2f s, the median of %d%n",
                    seconds[seconds.length / 2],
                    seconds.length);
        }
    }

    private static double firstRow(String url) throws IOException {
        String classes = StartUp.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath();
        long start = System.nanoTime();
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        PROGRAM + File.pathSeparator + classes,
                        Child.class.getName(),
                        url)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (BufferedReader out = child.inputReader(StandardCharsets.UTF_8)) {
            String holder = out.readLine();
            double seconds = (System.nanoTime() - start) / 1e9;
            child.onExit().join();
            if (!"Garage".equals(holder)) {
                throw new IllegalStateException("the first row was " + holder);
            }
            return seconds;
        }
    }

    /** The application. */
    public static final class Child {
        private Child() {}

        public static void main(String[] arguments) throws SQLException {
            try (Connection connection = DriverManager.getConnection(arguments[0]);
                    Statement statement = connection.createStatement();
                    ResultSet rows = statement.executeQuery("select holder from account where acc_num = 201")) {
                System.out.println(rows.next() ? rows.getString(1) : "missing");
            }
        }
    }
}

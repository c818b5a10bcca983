package io.intarsia.h2.connection;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class H2LibraryTest {
    private static final int SITES = 4;

    @Test
    void databasesInOneNewDirectoryOpenAtTheSameMoment(@TempDir Path root) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(SITES);
        CyclicBarrier start = new CyclicBarrier(SITES);
        try {
            for (int round = 0; round < 3; round++) {
                Path directory = root.resolve(round + "/a/b/c/d/e/f/g/h");
                List<Callable<Boolean>> openings = IntStream.range(0, SITES)
                        .<Callable<Boolean>>mapToObj(site -> () -> {
                            start.await();
                            try (Connection connection = H2Library.connect(
                                    "jdbc:h2:" + directory.resolve("site" + site), new Properties())) {
                                return connection.isValid(0);
                            }
                        })
                        .toList();
                for (Future<Boolean> opened : threads.invokeAll(openings)) {
                    assertThat(opened.get()).isTrue();
                }
            }
        } finally {
            threads.shutdown();
        }
    }
}

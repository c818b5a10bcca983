package io.intarsia.endtoend.differential;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs random statements on random layouts. {@code -Dintarsia.seed} sets the first seed, {@code -Dintarsia.seeds} how many
 * follow each other, and {@code -Dintarsia.steps} the statements for each. A seed also decides the sites' engines.
 */
class DifferentialTest {
    static LongStream seeds() {
        long first = Long.getLong("intarsia.seed", 1);
        return LongStream.range(first, first + Long.getLong("intarsia.seeds", 6));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void answersAsOnePostgresAndKeepsEveryRowInItsPlace(long seed) throws SQLException {
        // The first numbers that Random gives for neighbouring seeds are much alike.
        Random random = new Random(new SplittableRandom(seed).nextLong());
        RandomLayout layout = new RandomLayout(Dice.of(random));
        Engines engines = List.of(Engines.values()).get(Math.floorMod(seed, Engines.values().length));
        try (Testbed bed = Testbed.open(engines, layout.siteCount(), layout.yaml())) {
            List<String> faults = new Trial(bed, layout, random).run(Integer.getInteger("intarsia.steps", 100));

            assertThat(faults)
                    .withFailMessage(() -> "seed %d on %s%n%s%n%s"
                            .formatted(seed, engines, layout.yaml(), String.join("\n\n", faults)))
                    .isEmpty();
        }
    }
}

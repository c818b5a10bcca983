package io.intarsia.federation.write.change;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyDigestSetTest {
    @Test
    void keepsItsKeysWhenItOutgrowsTheHeapAndLeavesNoFile(@TempDir Path directory) {
        Path spill = directory.resolve("spill");
        KeyDigestSet keys = new KeyDigestSet(spill);
        assertThat(IntStream.range(0, 120_000)
                        .filter(number -> keys.add("key " + number / 2))
                        .count())
                .isEqualTo(60_000);
        assertThat(IntStream.range(0, 70_000)
                        .filter(number -> keys.contains("key " + number))
                        .count())
                .isEqualTo(60_000);
        assertThat(spill).isEmptyDirectory();
    }
}

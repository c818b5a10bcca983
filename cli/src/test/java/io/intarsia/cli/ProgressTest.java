package io.intarsia.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void drawsOnATerminalAndNowhereElse() {
        assertThat(shown(true))
                .contains("[######..................]  25% copying")
                .endsWith("\r\033[K");
        assertThat(shown(false)).isEmpty();
    }

    private static String shown(boolean onTerminal) {
        StringWriter screen = new StringWriter();
        try (ProgressBar progress = new ProgressBar(new PrintWriter(screen), onTerminal)) {
            progress.show(1, 4, "copying");
        }
        return screen.toString();
    }
}

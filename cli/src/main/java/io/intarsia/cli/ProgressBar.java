package io.intarsia.cli;

import io.intarsia.cli.print.TerminalWriter;
import java.io.PrintWriter;
import java.time.Duration;

/** A bar on the last line of a terminal. Anywhere else it shows nothing. */
public final class ProgressBar implements AutoCloseable {
    private static final int BAR = 24;
    private static final int LABEL = 44;
    private static final long PAUSE_NANOS = Duration.ofMillis(100).toNanos();
    private static final String CLEAR_LINE = "\r\033[K";

    private final PrintWriter terminal;
    private final boolean visible;
    private long shown = System.nanoTime() - PAUSE_NANOS;

    ProgressBar(PrintWriter terminal) {
        this(terminal, Main.isOnTerminal());
    }

    ProgressBar(PrintWriter terminal, boolean visible) {
        this.terminal = TerminalWriter.exact(terminal);
        this.visible = visible;
    }

    /** Says how far the work is, and what it is doing. Cheap enough to call for each row. */
    public void show(long done, long total, String label) {
        if (visible && System.nanoTime() - shown >= PAUSE_NANOS) {
            shown = System.nanoTime();
            double share = Math.min(1, (double) done / Math.max(1, total));
            String bar = "#".repeat((int) (share * BAR));
            terminal.printf(
                    "%s[%s%s] %3d%% %s",
                    CLEAR_LINE,
                    bar,
                    ".".repeat(BAR - bar.length()),
                    (int) (share * 100),
                    TerminalWriter.escape(label.substring(0, Math.min(label.length(), LABEL))));
            terminal.flush();
        }
    }

    /** Takes the bar away, so that other text can be printed. It comes back with the next {@link #show}. */
    public void hide() {
        if (visible) {
            terminal.print(CLEAR_LINE);
            terminal.flush();
        }
    }

    @Override
    public void close() {
        hide();
    }
}

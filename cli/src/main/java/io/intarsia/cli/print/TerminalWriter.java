package io.intarsia.cli.print;

import java.io.PrintWriter;
import java.util.regex.Pattern;

/**
 * Prints text that may hold anybody's data or names, which must not send commands to the terminal. A control character
 * is written as in a quoted string of JSON or YAML, so such output keeps its meaning.
 */
public final class TerminalWriter extends PrintWriter {
    private static final Pattern CONTROL = Pattern.compile("\r(?!\n)|[\\p{Cc}&&[^\r\n\t]]");

    private final PrintWriter exact;

    public TerminalWriter(PrintWriter exact) {
        super(exact);
        this.exact = exact;
    }

    /** The writer beneath, for output that must stay as it is. */
    public static PrintWriter exact(PrintWriter writer) {
        return writer instanceof TerminalWriter escaping ? escaping.exact : writer;
    }

    public static String escape(String text) {
        return CONTROL.matcher(text)
                .replaceAll(control -> "\\\\u%04x".formatted(control.group().codePointAt(0)));
    }

    @Override
    public void write(String text, int start, int length) {
        exact.write(escape(text.substring(start, start + length)));
    }

    @Override
    public void write(char[] text, int start, int length) {
        write(new String(text, start, length));
    }

    @Override
    public void write(int character) {
        write(String.valueOf((char) character));
    }

    /** It flushes if the writer beneath does. */
    @Override
    public void println() {
        exact.println();
    }
}

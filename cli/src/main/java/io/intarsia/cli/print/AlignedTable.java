package io.intarsia.cli.print;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jline.utils.AttributedString;
import org.jspecify.annotations.Nullable;

/** Prints rows in aligned columns, or one field to a line where the columns would not fit the screen. */
final class AlignedTable {
    private static final String GAP = "  ";
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    private final List<String> labels;
    private final List<Boolean> numeric;
    private final PrintWriter out;
    private final int screenWidth;

    AlignedTable(List<String> labels, List<Boolean> numeric, PrintWriter out, int screenWidth) {
        this.labels = labels.stream().map(AlignedTable::visible).toList();
        this.numeric = numeric;
        this.out = out;
        this.screenWidth = screenWidth;
    }

    void print(List<List<@Nullable String>> values) {
        List<List<String>> rows = values.stream()
                .map(row -> row.stream().map(AlignedTable::visible).toList())
                .toList();
        int[] widths = IntStream.range(0, labels.size())
                .map(column -> Stream.concat(Stream.of(labels), rows.stream())
                        .mapToInt(row -> width(row.get(column)))
                        .max()
                        .orElse(0))
                .toArray();
        if (labels.size() > 1
                && !rows.isEmpty()
                && Arrays.stream(widths).map(width -> width + GAP.length()).sum() - GAP.length() > screenWidth) {
            rows.forEach(this::printFields);
            return;
        }
        printLine(labels, widths);
        printLine(
                Arrays.stream(widths)
                        .mapToObj(width -> "-".repeat(Math.min(width, screenWidth)))
                        .toList(),
                widths);
        rows.forEach(row -> printLine(row, widths));
    }

    private void printLine(List<String> cells, int[] widths) {
        out.println(IntStream.range(0, widths.length)
                .mapToObj(column -> pad(cells.get(column), widths[column], numeric.get(column)))
                .collect(Collectors.joining(GAP))
                .stripTrailing());
    }

    private void printFields(List<String> row) {
        int labelWidth = labels.stream().mapToInt(AlignedTable::width).max().orElse(0);
        out.println("-".repeat(labelWidth));
        for (int column = 0; column < labels.size(); column++) {
            out.println((pad(labels.get(column), labelWidth, false) + GAP + row.get(column)).stripTrailing());
        }
    }

    private static String pad(String text, int width, boolean toRight) {
        String blanks = " ".repeat(width - width(text));
        return toRight ? blanks + text : text + blanks;
    }

    private static int width(String text) {
        return new AttributedString(text).columnLength();
    }

    /** Data must neither break a line nor send commands to the terminal. */
    private static String visible(@Nullable String value) {
        return value == null
                ? ""
                : CONTROL.matcher(value)
                        .replaceAll(control -> control.group().equals("\n")
                                ? "\\\\n"
                                : "\\\\x%02x".formatted(control.group().codePointAt(0)));
    }
}

package io.intarsia.cli.check;

import java.util.List;
import java.util.stream.Stream;

/** Something that is wrong, as the lines that tell of it. */
public record CheckFinding(List<String> lines) {
    /** A fault whose text includes its remedy. */
    public static CheckFinding of(String text) {
        return new CheckFinding(List.of(text));
    }

    static CheckFinding of(String fault, List<String> rows, String remedy) {
        return new CheckFinding(
                Stream.of(Stream.of(fault), rows.stream().map(row -> "  " + row), Stream.of("  Remedy: " + remedy))
                        .flatMap(lines -> lines)
                        .toList());
    }
}

package io.intarsia.cli.check;

import java.util.List;
import java.util.stream.Stream;

/** Something that is wrong, as the lines that tell of it. */
public record Finding(List<String> lines) {
    /** A fault whose text includes its remedy. */
    public static Finding of(String text) {
        return new Finding(List.of(text));
    }

    static Finding of(String fault, List<String> rows, String remedy) {
        return new Finding(
                Stream.of(Stream.of(fault), rows.stream().map(row -> "  " + row), Stream.of("  Remedy: " + remedy))
                        .flatMap(lines -> lines)
                        .toList());
    }
}

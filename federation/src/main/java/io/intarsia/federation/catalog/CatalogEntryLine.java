package io.intarsia.federation.catalog;

import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A line of a note: a word and a list of SQL strings, any of which may be NULL. */
public record CatalogEntryLine(String word, List<Optional<String>> fields) {
    /** Writes a line. A field that is an empty {@code Optional} becomes NULL. */
    public static String line(String word, Stream<?> fields) {
        return fields.map(field -> field instanceof Optional<?> optional ? optional : Optional.of(field))
                .map(field ->
                        field.map(value -> SqlText.literal(value.toString())).orElse("NULL"))
                .collect(Collectors.joining(", ", word + " (", ")\n"));
    }

    public static List<CatalogEntryLine> lines(String text) {
        return SqlText.tuples(text, CatalogEntryLine::new);
    }

    /** What is made of each line with this word. */
    public static <T> List<T> each(List<CatalogEntryLine> lines, String word, Function<CatalogEntryLine, T> reading) {
        return lines.stream()
                .filter(line -> line.word().equals(word))
                .map(reading)
                .toList();
    }

    public String text(int index) {
        return fields.get(index).orElseThrow();
    }

    SchemaTableName name(int index) {
        return SchemaTableName.inPublic(text(index));
    }

    boolean flag(int index) {
        return Boolean.parseBoolean(text(index));
    }

    long number(int index) {
        return Long.parseLong(text(index));
    }

    /** What is made of each group of so many fields, from the given one on. */
    <T> List<T> groups(int from, int width, IntFunction<T> group) {
        return IntStream.iterate(from, index -> index < fields.size(), index -> index + width)
                .mapToObj(group)
                .toList();
    }
}

package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The federation's order of text, and its idea of letters: those of a language, or else PostgreSQL's locale C, which
 * orders by code point and knows only ASCII's letters. Equality is always by code point.
 */
public final class Collation {
    public static final Collation CODE_POINT = new Collation(null);

    private final @Nullable LanguageCollator language;

    private Collation(@Nullable LanguageCollator language) {
        this.language = language;
    }

    /** The order of a language tag such as {@code en-US}, or by code point if there is none. */
    public static Collation of(Optional<String> language) {
        try {
            return language.isEmpty() ? CODE_POINT : new Collation(new LanguageCollator(language.get()));
        } catch (NoClassDefFoundError missing) {
            throw SqlState.CONFIG_FILE_ERROR.error(
                    "a collation needs the library com.ibm.icu:icu4j; add it to the class path", missing);
        }
    }

    public boolean isCodePoint() {
        return language == null;
    }

    /** The order in which values of a type compare. Neither value is null. */
    public Comparator<Object> comparator(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN -> (first, second) -> ((Boolean) first).compareTo((Boolean) second);
            case SMALLINT, INTEGER, BIGINT -> (first, second) -> ((Long) first).compareTo((Long) second);
            case NUMERIC -> (first, second) -> ((BigDecimal) first).compareTo((BigDecimal) second);
            // Adding zero turns -0 into 0.
            case REAL, DOUBLE -> Comparator.comparingDouble(value -> ((Number) value).doubleValue() + 0.0);
            case TEXT, VARCHAR, UNKNOWN -> (first, second) -> compare((String) first, (String) second);
            case CHAR -> Comparator.comparing(value -> TextForms.unpadded((String) value), this::compare);
            case BYTEA -> (first, second) -> Arrays.compareUnsigned((byte[]) first, (byte[]) second);
            case DATE -> (first, second) -> ((LocalDate) first).compareTo((LocalDate) second);
            case TIME -> (first, second) -> ((LocalTime) first).compareTo((LocalTime) second);
            case TIMESTAMP -> (first, second) -> ((LocalDateTime) first).compareTo((LocalDateTime) second);
            case TIMESTAMPTZ -> (first, second) -> ((Instant) first).compareTo((Instant) second);
            case INTERVAL -> Comparator.comparing(value -> ((Interval) value).span());
            case UUID -> (first, second) -> compareUuids((UUID) first, (UUID) second);
            case JSONB -> new JsonOrder(this::compare);
            case ARRAY -> arrayOrder(Comparator.nullsLast(comparator(Types.elementOf(type))));
            case ENUM -> Comparator.comparingInt(type.labels()::indexOf);
            case JSON, OTHER ->
                Comparator.comparingInt(value -> {
                    throw SqlError.unsupported(
                            "comparing values of type " + Types.baseName(type) + " outside a PostgreSQL site");
                });
        };
    }

    private int compare(String first, String second) {
        return language == null ? compareCodePoints(first, second) : language.compare(first, second);
    }

    /** Unlike {@code String.compareTo}, puts characters beyond U+FFFF after all others. */
    static int compareCodePoints(String first, String second) {
        int shared = Math.min(first.length(), second.length());
        for (int index = 0; index < shared; index++) {
            char left = first.charAt(index);
            char right = second.charAt(index);
            if (left != right) {
                boolean mixed = Character.isSurrogate(left) != Character.isSurrogate(right);
                return !mixed ? left - right : Character.isSurrogate(left) ? 1 : -1;
            }
        }
        return first.length() - second.length();
    }

    private static int compareUuids(UUID first, UUID second) {
        int order = Long.compareUnsigned(first.getMostSignificantBits(), second.getMostSignificantBits());
        return order != 0
                ? order
                : Long.compareUnsigned(first.getLeastSignificantBits(), second.getLeastSignificantBits());
    }

    private static Comparator<Object> arrayOrder(Comparator<Object> elements) {
        return Comparator.comparing(
                        (Object array) -> ArrayValues.elements((List<?>) array).toArray(),
                        (first, second) -> Arrays.compare(first, second, elements))
                .thenComparingInt(
                        array -> ArrayValues.dimensions((List<?>) array).size())
                .thenComparing(
                        array -> ArrayValues.dimensions((List<?>) array).toArray(Integer[]::new), Arrays::compare);
    }

    public String upper(String text) {
        return language == null ? shift(text, 'a', 'A') : language.upper(text);
    }

    public String lower(String text) {
        return language == null ? shift(text, 'A', 'a') : language.lower(text);
    }

    /** The text with each word in lower case after a capital. */
    public String capitalized(String text) {
        if (language != null) {
            return language.capitalized(text);
        }
        char[] characters = lower(text).toCharArray();
        boolean inWord = false;
        for (int index = 0; index < characters.length; index++) {
            char character = characters[index];
            boolean letterOrDigit = character < 128 && Character.isLetterOrDigit(character);
            characters[index] = letterOrDigit && !inWord ? Character.toUpperCase(character) : character;
            inWord = letterOrDigit;
        }
        return new String(characters);
    }

    private static String shift(String text, char from, char to) {
        char[] characters = text.toCharArray();
        for (int index = 0; index < characters.length; index++) {
            int letter = characters[index] - from;
            if (letter >= 0 && letter < 26) {
                characters[index] = (char) (to + letter);
            }
        }
        return new String(characters);
    }
}

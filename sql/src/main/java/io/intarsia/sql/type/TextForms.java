package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Values as PostgreSQL prints and reads them, with DateStyle ISO, MDY and IntervalStyle postgres. */
public final class TextForms {
    private static final Pattern UUID_DIGITS = Pattern.compile("\\p{XDigit}{4}(?:-?\\p{XDigit}{4}){7}");

    private TextForms() {}

    public static String format(Object value, SqlType type, ZoneId zone) {
        return switch (type.kind()) {
            case BOOLEAN -> (Boolean) value ? "t" : "f";
            case NUMERIC -> ((BigDecimal) value).toPlainString();
            case REAL -> NumberText.format(((Float) value).floatValue());
            case DOUBLE -> NumberText.format(((Double) value).doubleValue());
            case BYTEA -> "\\x" + HexFormat.of().formatHex((byte[]) value);
            case DATE -> DateTimeText.date((LocalDate) value);
            case TIME -> DateTimeText.time(DateTimes.micros((LocalTime) value));
            case TIMESTAMP -> DateTimeText.timestamp((LocalDateTime) value, ' ', "");
            case TIMESTAMPTZ -> DateTimeText.instant((Instant) value, zone);
            case INTERVAL -> DateTimeText.interval((Interval) value);
            case ARRAY -> ArrayText.format((List<?>) value, Types.elementOf(type), zone);
            default -> value.toString();
        };
    }

    /** Reads a value. The type's modifiers are not applied; a cast from unknown does that too. */
    public static Object parse(String text, SqlType type, Clock clock) {
        return switch (type.kind()) {
            case BOOLEAN -> parseBoolean(text);
            case SMALLINT, INTEGER, BIGINT -> NumberText.parseInteger(text, type);
            case NUMERIC -> NumberText.parseNumeric(text);
            case REAL -> (float) NumberText.parseFloat(text, type);
            case DOUBLE -> NumberText.parseFloat(text, type);
            case BYTEA -> text.startsWith("\\x") ? ByteText.parseHex(text.substring(2)) : ByteText.parseEscapes(text);
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> DateTimeParser.parse(text, type, clock);
            case INTERVAL -> IntervalParser.parse(text, type);
            case UUID -> parseUuid(text);
            case JSON -> Json.checked(text);
            case JSONB -> Json.normalize(text);
            case ARRAY -> ArrayText.parse(text, Types.elementOf(type), clock);
            case ENUM -> label(text, type);
            case TEXT, VARCHAR, CHAR, OTHER, UNKNOWN -> text;
        };
    }

    /** Whether the text gives the same value of the type at any time and in any time zone. */
    public static boolean isImmutable(String text, SqlType type) {
        SqlType element = Types.elementOf(type);
        if (TypeCategory.of(element) != TypeCategory.DATETIME) {
            return true;
        }
        String folded = text.toLowerCase(Locale.ROOT);
        return element.kind() != SqlType.Kind.TIMESTAMPTZ
                && Stream.of("now", "today", "tomorrow", "yesterday").noneMatch(folded::contains);
    }

    private static boolean parseBoolean(String text) {
        String word = trim(text).toLowerCase(Locale.ROOT);
        if (!word.isEmpty()) {
            if ("true".startsWith(word)
                    || "yes".startsWith(word)
                    || Set.of("on", "1").contains(word)) {
                return true;
            }
            if ("false".startsWith(word)
                    || "no".startsWith(word)
                    || Set.of("of", "off", "0").contains(word)) {
                return false;
            }
        }
        throw invalid(text, SqlType.BOOLEAN);
    }

    private static UUID parseUuid(String text) {
        String bare = text.startsWith("{") && text.endsWith("}") ? text.substring(1, text.length() - 1) : text;
        if (!UUID_DIGITS.matcher(bare).matches()) {
            throw invalid(text, SqlType.UUID);
        }
        String digits = bare.replace("-", "");
        return new UUID(HexFormat.fromHexDigitsToLong(digits, 0, 16), HexFormat.fromHexDigitsToLong(digits, 16, 32));
    }

    private static String label(String text, SqlType type) {
        if (!type.labels().contains(text)) {
            throw SqlState.INVALID_TEXT_REPRESENTATION.error(
                    "invalid input value for enum " + type.name() + ": \"" + text + "\"");
        }
        return text;
    }

    /** A {@code char} value without its padding. */
    public static String unpadded(String text) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == ' ') {
            end--;
        }
        return text.substring(0, end);
    }

    static boolean isSpace(int character) {
        return character == ' ' || (character >= '\t' && character <= '\r');
    }

    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    static SqlError invalid(String text, SqlType type) {
        boolean temporal =
                TypeCategory.of(type) == TypeCategory.DATETIME || TypeCategory.of(type) == TypeCategory.TIMESPAN;
        return (temporal ? SqlState.INVALID_DATETIME_FORMAT : SqlState.INVALID_TEXT_REPRESENTATION)
                .error("invalid input syntax for type " + Types.baseName(type) + ": \"" + text + "\"");
    }
}

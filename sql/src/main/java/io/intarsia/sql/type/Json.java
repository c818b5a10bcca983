package io.intarsia.sql.type;

import io.intarsia.error.SqlState;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes JSON text apart and puts it together. A part is again JSON text, exactly as it was written, so the parts of a
 * value in jsonb's normal form are in that form too.
 */
public final class Json {
    public static final String NULL = "null";

    private static final String ESCAPED = "\"\\\b\f\n\r\t/";
    private static final String ESCAPES = "\"\\bfnrt/";

    /** The order of a jsonb object's keys: shorter ones first, counted in bytes. */
    private static final Comparator<String> KEY_ORDER = Comparator.comparingInt(
                    (String key) -> key.getBytes(StandardCharsets.UTF_8).length)
            .thenComparing(Collation::compareCodePoints);

    /** The kinds of value, in jsonb's order. */
    public enum Kind {
        NULL,
        STRING,
        NUMBER,
        BOOLEAN,
        ARRAY,
        OBJECT
    }

    private Json() {}

    public static Kind kind(String json) {
        return switch (json.stripLeading().charAt(0)) {
            case '{' -> Kind.OBJECT;
            case '[' -> Kind.ARRAY;
            case '"' -> Kind.STRING;
            case 't', 'f' -> Kind.BOOLEAN;
            case 'n' -> Kind.NULL;
            default -> Kind.NUMBER;
        };
    }

    public static boolean isScalar(String json) {
        return kind(json).compareTo(Kind.ARRAY) < 0;
    }

    public static List<String> elements(String array) {
        return JsonScanner.parts(array);
    }

    /** An object's keys with their values, in the order written and with repeated keys. */
    public static List<Map.Entry<String, String>> members(String object) {
        List<String> parts = JsonScanner.parts(object);
        return IntStream.range(0, parts.size() / 2)
                .mapToObj(index -> Map.entry(unquote(parts.get(2 * index)), parts.get(2 * index + 1)))
                .toList();
    }

    /** An object's members in jsonb's order, in a map that the caller may change. The last value of a key counts. */
    public static Map<String, String> byKey(List<Map.Entry<String, String>> members) {
        Map<String, String> values = new TreeMap<>(KEY_ORDER);
        members.forEach(member -> values.put(member.getKey(), member.getValue()));
        return values;
    }

    /** The array of these values, spaced as jsonb is. */
    public static String array(List<String> elements) {
        return "[" + String.join(", ", elements) + "]";
    }

    /** The object of these members in their order, spaced as jsonb is. */
    public static String object(Map<String, String> members) {
        return members.entrySet().stream()
                .map(member -> quote(member.getKey()) + ": " + member.getValue())
                .collect(Collectors.joining(", ", "{", "}"));
    }

    /** The text as jsonb prints it; 22P02 if it is no JSON. */
    public static String normalize(String json) {
        return rewrite(checked(json), UnaryOperator.identity());
    }

    static String checked(String json) {
        JsonScanner.parts(json);
        return json;
    }

    /** Brings valid text into normal form, with each number replaced. */
    static String rewrite(String json, UnaryOperator<BigDecimal> number) {
        return switch (kind(json)) {
            case OBJECT -> {
                Map<String, String> members = byKey(members(json));
                members.replaceAll((key, value) -> rewrite(value, number));
                yield object(members);
            }
            case ARRAY ->
                array(elements(json).stream()
                        .map(element -> rewrite(element, number))
                        .toList());
            case STRING -> quote(unquote(json));
            case NUMBER -> number.apply(NumberText.parseNumeric(json)).toPlainString();
            case BOOLEAN, NULL -> json.strip();
        };
    }

    public static String quote(String text) {
        StringBuilder json = new StringBuilder(text.length() + 2).append('"');
        for (int index = 0; index < text.length(); index++) {
            char character = text.charAt(index);
            int escape = character == '/' ? -1 : ESCAPED.indexOf(character);
            if (escape >= 0) {
                json.append('\\').append(ESCAPES.charAt(escape));
            } else if (character < ' ') {
                json.append("\\u").append(HexFormat.of().toHexDigits(character));
            } else {
                json.append(character);
            }
        }
        return json.append('"').toString();
    }

    public static String unquote(String json) {
        String quoted = json.strip();
        StringBuilder text = new StringBuilder(quoted.length());
        int position = 1;
        while (position < quoted.length() - 1) {
            char character = quoted.charAt(position++);
            if (character != '\\') {
                text.append(character);
            } else if (quoted.charAt(position++) == 'u') {
                text.append((char) HexFormat.fromHexDigits(quoted, position, position + 4));
                position += 4;
            } else {
                text.append(ESCAPED.charAt(ESCAPES.indexOf(quoted.charAt(position - 1))));
            }
        }
        return representable(text.toString());
    }

    private static String representable(String text) {
        if (text.indexOf(0) >= 0) {
            throw SqlState.UNTRANSLATABLE_CHARACTER.error(
                    "unsupported Unicode escape sequence: text cannot hold U+0000");
        }
        if (text.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
            throw SqlState.INVALID_TEXT_REPRESENTATION.error("invalid input syntax for type json: unpaired surrogate");
        }
        return text;
    }

    /** A value as {@code ->>} gives it: a string without its quotes, and null for JSON's null. */
    public static @Nullable String text(@Nullable String json) {
        if (json == null || kind(json) == Kind.NULL) {
            return null;
        }
        return kind(json) == Kind.STRING ? unquote(json) : json.strip();
    }
}

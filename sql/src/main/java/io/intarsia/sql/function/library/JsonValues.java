package io.intarsia.sql.function.library;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.type.DateTimeText;
import io.intarsia.sql.type.DateTimes;
import io.intarsia.sql.type.Json;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SQL values as JSON text, spaced as PostgreSQL's json functions space it. */
final class JsonValues {
    private JsonValues() {}

    static String of(@Nullable Object value, SqlType type, ZoneId zone) {
        if (value == null) {
            return Json.NULL;
        }
        if (value instanceof List<?> array) {
            return array.stream()
                    .map(member -> of(member, Types.elementOf(type), zone))
                    .collect(Collectors.joining(",", "[", "]"));
        }
        if (type.kind() == SqlType.Kind.OTHER) {
            throw SqlError.unsupported(
                    "JSON from a value of type " + Types.baseName(type) + " outside a PostgreSQL site");
        }
        String text = text(value, type, zone);
        boolean bare = switch (type.kind()) {
            case BOOLEAN, JSON, JSONB, SMALLINT, INTEGER, BIGINT, NUMERIC -> true;
            case REAL, DOUBLE -> Double.isFinite(((Number) value).doubleValue());
            default -> false;
        };
        return bare ? text : Json.quote(text);
    }

    /** A value as a key of an object of json or of jsonb, which differ in their error for a null. */
    static String key(@Nullable Object value, SqlType type, SqlType object, ZoneId zone) {
        if (value == null) {
            throw (object.kind() == SqlType.Kind.JSON
                            ? SqlState.NULL_VALUE_NOT_ALLOWED
                            : SqlState.INVALID_PARAMETER_VALUE)
                    .error("null value not allowed for object key");
        }
        if (Set.of(SqlType.Kind.ARRAY, SqlType.Kind.JSON, SqlType.Kind.JSONB).contains(type.kind())) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("key value must be scalar, not array, composite, or json");
        }
        return Json.quote(text(value, type, zone));
    }

    /** JSON text as a value of json or jsonb. */
    static String as(SqlType type, String json) {
        return type.kind() == SqlType.Kind.JSONB ? Json.normalize(json) : json;
    }

    /** A jsonb value with a line for each part, where each of its own lines starts with the given break. */
    static String indented(String json, String lineBreak) {
        if (Json.isScalar(json)) {
            return json;
        }
        String deeper = lineBreak + "    ";
        Stream<String> parts = Json.kind(json) == Json.Kind.ARRAY
                ? Json.elements(json).stream().map(element -> indented(element, deeper))
                : Json.members(json).stream()
                        .map(member -> Json.quote(member.getKey()) + ": " + indented(member.getValue(), deeper));
        return json.charAt(0)
                + parts.map(deeper::concat).collect(Collectors.joining(","))
                + lineBreak
                + json.charAt(json.length() - 1);
    }

    private static String text(Object value, SqlType type, ZoneId zone) {
        if (value instanceof LocalDateTime timestamp) {
            return DateTimeText.timestamp(timestamp, 'T', "");
        }
        if (value instanceof Instant instant && DateTimes.infinity(instant) == 0) {
            String offset = zone.getRules().getOffset(instant).getId().replace("Z", "+00:00");
            return DateTimeText.timestamp(DateTimes.local(instant, zone), 'T', offset);
        }
        return value instanceof Boolean ? value.toString() : TextForms.format(value, type, zone);
    }
}

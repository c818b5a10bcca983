package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Json;
import io.intarsia.sql.type.Json.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and changes the parts of JSON values. */
final class JsonPaths {
    private static final Pattern INDEX = Pattern.compile("\\s*[+-]?\\d{1,9}");

    /** What happens at the end of a path. */
    enum Change {
        REPLACE,
        REPLACE_OR_ADD,
        INSERT_BEFORE,
        INSERT_AFTER,
        DELETE;

        boolean inserts() {
            return this == INSERT_BEFORE || this == INSERT_AFTER;
        }

        /** Whether it adds what the path does not find. */
        boolean adds() {
            return this == REPLACE_OR_ADD || inserts();
        }
    }

    private JsonPaths() {}

    static @Nullable String member(String json, String key) {
        return Json.kind(json) == Kind.OBJECT ? Json.byKey(Json.members(json)).get(key) : null;
    }

    static @Nullable String element(String json, long index) {
        List<String> elements = Json.kind(json) == Kind.ARRAY ? Json.elements(json) : List.of();
        long position = index < 0 ? elements.size() + index : index;
        return position >= 0 && position < elements.size() ? elements.get((int) position) : null;
    }

    static @Nullable String follow(String json, List<?> path) {
        String found = json.strip();
        for (Object step : path) {
            if (found == null || !(step instanceof String key)) {
                return null;
            }
            found = Json.kind(found) == Kind.ARRAY && INDEX.matcher(key).matches()
                    ? element(found, Long.parseLong(key.strip()))
                    : member(found, key);
        }
        return found;
    }

    /** The elements of an array, or any other value alone. */
    static List<String> asElements(String json) {
        return Json.kind(json) == Kind.ARRAY ? Json.elements(json) : List.of(json);
    }

    static boolean hasKey(String json, @Nullable Object key) {
        return key instanceof String name
                && (Json.kind(json) == Kind.OBJECT
                        ? member(json, name) != null
                        : asElements(json).contains(Json.quote(name)));
    }

    /** Only at the top does an array contain a lone scalar. */
    static boolean contains(String outer, String inner) {
        return containsAlike(
                outer, Json.kind(outer) == Kind.ARRAY && Json.isScalar(inner) ? Json.array(List.of(inner)) : inner);
    }

    private static boolean containsAlike(@Nullable String outer, String inner) {
        if (outer == null || Json.kind(outer) != Json.kind(inner)) {
            return false;
        }
        return switch (Json.kind(inner)) {
            case OBJECT -> {
                Map<String, String> members = Json.byKey(Json.members(outer));
                yield Json.members(inner).stream()
                        .allMatch(wanted -> containsAlike(members.get(wanted.getKey()), wanted.getValue()));
            }
            case ARRAY -> {
                List<String> elements = Json.elements(outer);
                yield Json.elements(inner).stream()
                        .allMatch(wanted -> elements.stream().anyMatch(element -> containsAlike(element, wanted)));
            }
            case NUMBER -> new BigDecimal(outer).compareTo(new BigDecimal(inner)) == 0;
            default -> outer.equals(inner);
        };
    }

    static String concatenate(String left, String right) {
        if (Json.kind(left) == Kind.OBJECT && Json.kind(right) == Kind.OBJECT) {
            return Json.object(Json.byKey(Stream.concat(Json.members(left).stream(), Json.members(right).stream())
                    .toList()));
        }
        return Json.array(Stream.concat(asElements(left).stream(), asElements(right).stream())
                .toList());
    }

    static String withoutKeys(String json, List<?> keys) {
        if (Json.kind(container(json)) == Kind.OBJECT) {
            return Json.object(Json.byKey(Json.members(json).stream()
                    .filter(member -> !keys.contains(member.getKey()))
                    .toList()));
        }
        return Json.array(Json.elements(json).stream()
                .filter(element -> Json.kind(element) != Kind.STRING || !keys.contains(Json.unquote(element)))
                .toList());
    }

    static String withoutElement(String json, long index) {
        return changeElement(require(json, Kind.ARRAY), index, List.of(), Change.DELETE, Json.NULL);
    }

    static String change(String json, List<?> path, Change change, String value) {
        boolean nothingToFind = json.equals("[]") && !change.adds();
        return nothingToFind ? json : changeWithin(container(json), path, change, value);
    }

    private static String changeWithin(String json, List<?> path, Change change, String value) {
        if (path.isEmpty()) {
            return json;
        }
        if (!(path.get(0) instanceof String key)) {
            throw SqlState.NULL_VALUE_NOT_ALLOWED.error("a path element is null");
        }
        List<?> rest = path.subList(1, path.size());
        if (Json.kind(json) == Kind.ARRAY) {
            if (!INDEX.matcher(key).matches()) {
                throw SqlState.INVALID_TEXT_REPRESENTATION.error("a path element is not an integer: \"" + key + "\"");
            }
            return changeElement(json, Long.parseLong(key.strip()), rest, change, value);
        }
        return Json.isScalar(json) ? json : changeMember(json, key, rest, change, value);
    }

    private static String changeMember(String object, String key, List<?> rest, Change change, String value) {
        Map<String, String> members = Json.byKey(Json.members(object));
        if (!rest.isEmpty()) {
            members.computeIfPresent(key, (name, inner) -> changeWithin(inner, rest, change, value));
        } else if (change == Change.DELETE) {
            members.remove(key);
        } else if (change.inserts() && members.containsKey(key)) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("cannot replace existing key; use jsonb_set");
        } else if (change.adds() || members.containsKey(key)) {
            members.put(key, value);
        }
        return Json.object(members);
    }

    private static String changeElement(String array, long index, List<?> rest, Change change, String value) {
        List<String> elements = new ArrayList<>(Json.elements(array));
        int position = (int) (index < 0 ? elements.size() + index : index);
        if (position < 0 || position >= elements.size()) {
            if (rest.isEmpty() && change.adds()) {
                elements.add(position < 0 ? 0 : elements.size(), value);
            }
        } else if (rest.isEmpty() && change == Change.DELETE) {
            elements.remove(position);
        } else if (rest.isEmpty() && change.inserts()) {
            elements.add(change == Change.INSERT_AFTER ? position + 1 : position, value);
        } else {
            elements.set(position, rest.isEmpty() ? value : changeWithin(elements.get(position), rest, change, value));
        }
        return Json.array(elements);
    }

    static String withoutNulls(String json) {
        if (Json.kind(json) != Kind.OBJECT) {
            return Json.isScalar(json)
                    ? json
                    : Json.array(Json.elements(json).stream()
                            .map(JsonPaths::withoutNulls)
                            .toList());
        }
        Map<String, String> members = Json.byKey(Json.members(json));
        members.values().removeIf(Json.NULL::equals);
        members.replaceAll((key, value) -> withoutNulls(value));
        return Json.object(members);
    }

    static String require(String json, Kind kind) {
        if (Json.kind(json) != kind) {
            throw SqlState.INVALID_PARAMETER_VALUE.error(
                    "expected a JSON " + name(kind) + ", but got a JSON " + name(Json.kind(json)));
        }
        return json;
    }

    static String name(Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    private static String container(String json) {
        if (Json.isScalar(json)) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("cannot change a part of a JSON scalar");
        }
        return json;
    }
}

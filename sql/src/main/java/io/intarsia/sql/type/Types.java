package io.intarsia.sql.type;

import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Keywords;
import io.intarsia.sql.type.SqlType.Kind;
import java.sql.JDBCType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The built-in types by name, and what PostgreSQL and its JDBC driver call them. */
public final class Types {
    /** The types whose values are names of objects in the catalog. */
    public static final Set<String> NAMING_TYPES = Set.of("regclass", "regtype", "regnamespace");

    /** The type of identifiers, which behaves as text. */
    public static final SqlType NAME = SqlType.of(Kind.TEXT, "name");

    /** The result of a function that has none. Its one value is the empty string. */
    public static final SqlType VOID = SqlType.of(Kind.OTHER, "void");

    private static final int LONGEST_TEXT = 10_485_760;
    private static final int MOST_DIGITS = 1000;
    private static final int MOST_FRACTIONAL_DIGITS = 6;

    private record Entry(SqlType type, String display, JDBCType jdbc, int oid, int arrayOid) {}

    private static final List<Entry> ENTRIES = List.of(
            new Entry(SqlType.BOOLEAN, "boolean", JDBCType.BIT, 16, 1000),
            new Entry(SqlType.SMALLINT, "smallint", JDBCType.SMALLINT, 21, 1005),
            new Entry(SqlType.INTEGER, "integer", JDBCType.INTEGER, 23, 1007),
            new Entry(SqlType.BIGINT, "bigint", JDBCType.BIGINT, 20, 1016),
            new Entry(SqlType.NUMERIC, "numeric", JDBCType.NUMERIC, 1700, 1231),
            new Entry(SqlType.REAL, "real", JDBCType.REAL, 700, 1021),
            new Entry(SqlType.DOUBLE, "double precision", JDBCType.DOUBLE, 701, 1022),
            new Entry(SqlType.TEXT, "text", JDBCType.VARCHAR, 25, 1009),
            new Entry(NAME, "name", JDBCType.VARCHAR, 19, 1003),
            new Entry(SqlType.VARCHAR, "character varying", JDBCType.VARCHAR, 1043, 1015),
            new Entry(SqlType.CHAR, "character", JDBCType.CHAR, 1042, 1014),
            new Entry(SqlType.BYTEA, "bytea", JDBCType.BINARY, 17, 1001),
            new Entry(SqlType.DATE, "date", JDBCType.DATE, 1082, 1182),
            new Entry(SqlType.TIME, "time without time zone", JDBCType.TIME, 1083, 1183),
            new Entry(SqlType.TIMESTAMP, "timestamp without time zone", JDBCType.TIMESTAMP, 1114, 1115),
            new Entry(SqlType.TIMESTAMPTZ, "timestamp with time zone", JDBCType.TIMESTAMP, 1184, 1185),
            new Entry(SqlType.INTERVAL, "interval", JDBCType.OTHER, 1186, 1187),
            new Entry(SqlType.UUID, "uuid", JDBCType.OTHER, 2950, 2951),
            new Entry(SqlType.JSON, "json", JDBCType.OTHER, 114, 199),
            new Entry(SqlType.JSONB, "jsonb", JDBCType.OTHER, 3802, 3807),
            new Entry(SqlType.UNKNOWN, "unknown", JDBCType.VARCHAR, 705, 0),
            new Entry(VOID, "void", JDBCType.OTHER, 2278, 0),
            new Entry(SqlType.of(Kind.OTHER, "timetz"), "time with time zone", JDBCType.TIME, 1266, 1270),
            new Entry(SqlType.of(Kind.OTHER, "oid"), "oid", JDBCType.BIGINT, 26, 1028),
            new Entry(SqlType.of(Kind.OTHER, "regclass"), "regclass", JDBCType.OTHER, 2205, 2210),
            new Entry(SqlType.of(Kind.OTHER, "regtype"), "regtype", JDBCType.OTHER, 2206, 2211),
            new Entry(SqlType.of(Kind.OTHER, "money"), "money", JDBCType.DOUBLE, 790, 791),
            new Entry(SqlType.of(Kind.OTHER, "xml"), "xml", JDBCType.SQLXML, 142, 143),
            new Entry(SqlType.of(Kind.OTHER, "bit"), "bit", JDBCType.BIT, 1560, 1561),
            new Entry(SqlType.of(Kind.OTHER, "varbit"), "bit varying", JDBCType.OTHER, 1562, 1563));

    private static final Map<String, Entry> BY_NAME =
            ENTRIES.stream().collect(Collectors.toMap(entry -> entry.type().name(), entry -> entry));

    private Types() {}

    /** The type of a name in {@code pg_type}, such as {@code int4} or {@code _text}, or of a display name. */
    public static Optional<SqlType> builtIn(String name) {
        if (name.startsWith("_")) {
            return Optional.ofNullable(BY_NAME.get(name.substring(1)))
                    .map(entry -> entry.type().array());
        }
        return Optional.ofNullable(BY_NAME.get(name))
                .or(() -> ENTRIES.stream()
                        .filter(entry -> entry.display().equals(name))
                        .findFirst())
                .map(Entry::type);
    }

    /**
     * A type with the modifiers that a statement gives it, which are checked.
     *
     * @param intervalFields such as {@code day} or {@code year to month}, or empty
     */
    public static SqlType modified(SqlType type, List<Integer> modifiers, String intervalFields) {
        int fields = intervalFields.isEmpty()
                ? SqlType.ANY
                : IntervalFields.named(intervalFields).code();
        if (modifiers.isEmpty()) {
            return fields == SqlType.ANY ? type : type.withModifiers(SqlType.ANY, fields);
        }
        int first = modifiers.get(0);
        int second = modifiers.size() > 1 ? modifiers.get(1) : SqlType.ANY;
        if (modifiers.size() > (type.kind() == Kind.NUMERIC || type.kind() == Kind.OTHER ? 2 : 1)) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("invalid type modifier for type " + baseName(type));
        }
        return switch (type.kind()) {
            case VARCHAR, CHAR -> type.withModifiers(within(first, 1, LONGEST_TEXT, "length", type), SqlType.ANY);
            case NUMERIC ->
                type.withModifiers(
                        within(first, 1, MOST_DIGITS, "precision", type),
                        modifiers.size() == 1 ? 0 : within(second, -MOST_DIGITS, MOST_DIGITS, "scale", type));
            case TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL ->
                type.withModifiers(
                        within(Math.min(first, MOST_FRACTIONAL_DIGITS), 0, MOST_FRACTIONAL_DIGITS, "precision", type),
                        fields);
            case OTHER -> type.withModifiers(first, second);
            default -> throw SqlState.SYNTAX_ERROR.error("type modifier is not allowed for type " + baseName(type));
        };
    }

    private static int within(int value, int least, int most, String what, SqlType type) {
        if (value < least || value > most) {
            throw SqlState.INVALID_PARAMETER_VALUE.error(
                    what + " for type " + baseName(type) + " must be between " + least + " and " + most);
        }
        return value;
    }

    /** The name in messages, without modifiers: {@code character varying}, {@code integer[]}. */
    public static String baseName(SqlType type) {
        if (type.element() != null) {
            return baseName(type.element()) + "[]";
        }
        return entry(type).map(Entry::display).orElseGet(() -> Keywords.quoteIfNeeded(type.name()));
    }

    /** The name as {@code format_type} gives it: {@code character varying(20)}, {@code numeric(8,2)[]}. */
    public static String displayName(SqlType type) {
        if (type.element() != null) {
            return displayName(type.element()) + "[]";
        }
        String name = baseName(type);
        int zone = entry(type).isPresent() ? name.indexOf(" with") : -1;
        return zone < 0 ? name + modifiers(type) : name.substring(0, zone) + modifiers(type) + name.substring(zone);
    }

    /** The type as a cast or a column's definition names it at a PostgreSQL site. */
    public static String sql(SqlType type) {
        if (type.element() != null) {
            return sql(type.element()) + "[]";
        }
        String name = switch (type.kind()) {
            case BOOLEAN, SMALLINT, INTEGER, BIGINT, REAL, DOUBLE -> baseName(type);
            case ENUM, OTHER -> Keywords.quote(type.name());
            case UNKNOWN -> "text";
            default -> type.name();
        };
        return name + modifiers(type);
    }

    private static String modifiers(SqlType type) {
        if (type.kind() == Kind.INTERVAL) {
            String fields =
                    IntervalFields.of(type).map(range -> " " + range.sql()).orElse("");
            return type.precision() == SqlType.ANY ? fields : fields + "(" + type.precision() + ")";
        }
        if (type.precision() == SqlType.ANY) {
            return "";
        }
        return "(" + type.precision() + (type.scale() == SqlType.ANY ? "" : "," + type.scale()) + ")";
    }

    /** The constant of {@code java.sql.Types} that pgjdbc reports. */
    public static int jdbcCode(SqlType type) {
        JDBCType code = switch (type.kind()) {
            case ARRAY -> JDBCType.ARRAY;
            case ENUM -> JDBCType.VARCHAR;
            default -> entry(type).map(Entry::jdbc).orElse(JDBCType.OTHER);
        };
        return code.getVendorTypeNumber();
    }

    /** The type's number in {@code pg_type}, or 0 if it is not the same in every database. */
    public static int oid(SqlType type) {
        SqlType element = type.element();
        return (element == null ? entry(type).map(Entry::oid) : entry(element).map(Entry::arrayOid)).orElse(0);
    }

    /** The type of an array's elements, or the type itself if it is no array. */
    public static SqlType elementOf(SqlType type) {
        return type.element() == null ? type : type.element();
    }

    public static boolean isNumber(SqlType type) {
        return TypeCategory.of(type) == TypeCategory.NUMBER;
    }

    /** Whether PostgreSQL can compare, sort and group values of the type. */
    public static boolean isComparable(SqlType type) {
        return elementOf(type).kind() != Kind.JSON;
    }

    /** Whether only a PostgreSQL site understands the type's values. */
    public static boolean isOpaque(SqlType type) {
        return elementOf(type).kind() == Kind.OTHER;
    }

    /** Whether a column of the type holds the numbers of large objects. */
    public static boolean isLargeObject(SqlType type) {
        return type.kind() == Kind.OTHER
                && (type.name().equals("oid") || type.name().equals("lo"));
    }

    /** Whether two types differ in their modifiers at most. */
    public static boolean same(SqlType first, SqlType second) {
        return first.kind() == second.kind() && first.name().equals(second.name());
    }

    private static Optional<Entry> entry(SqlType type) {
        return Optional.ofNullable(BY_NAME.get(type.name()))
                .filter(entry -> entry.type().kind() == type.kind());
    }

    /** Whether a cast to the type is a lookup in the catalog, which resolves as a function of the type's name. */
    public static boolean isIdentifierType(String type) {
        return type.equals("oid") || NAMING_TYPES.contains(type);
    }
}

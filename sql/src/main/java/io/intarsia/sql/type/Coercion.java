package io.intarsia.sql.type;

import io.intarsia.sql.type.SqlType.Kind;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The places where a value may change its type, from the strictest, and the conversions that each allows. */
public enum Coercion {
    /** In an expression. */
    IMPLICIT,
    /** Into a column. */
    ASSIGNMENT,
    /** By CAST. */
    EXPLICIT;

    private static final List<Kind> NUMBERS =
            List.of(Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT, Kind.NUMERIC, Kind.REAL, Kind.DOUBLE);
    private static final List<Kind> MOMENTS = List.of(Kind.DATE, Kind.TIMESTAMP, Kind.TIMESTAMPTZ);

    /** Explicit casts of types that the driver does not know are allowed here, and judged by the site. */
    public boolean allows(SqlType from, SqlType to) {
        Coercion needed = needed(from, to);
        return needed != null && compareTo(needed) >= 0;
    }

    private static @Nullable Coercion needed(SqlType from, SqlType to) {
        if (from.kind() == Kind.UNKNOWN || Types.same(from, to) || (from.isText() && to.isText())) {
            return IMPLICIT;
        }
        if (from.element() != null && to.element() != null) {
            return needed(from.element(), to.element());
        }
        if (to.isText()) {
            return ASSIGNMENT;
        }
        if (from.isText() || from.kind() == Kind.OTHER || to.kind() == Kind.OTHER) {
            return Types.isNumber(from) && List.of("oid", "money").contains(to.name()) ? ASSIGNMENT : EXPLICIT;
        }
        for (List<Kind> ladder : List.of(NUMBERS, MOMENTS)) {
            if (ladder.contains(from.kind()) && ladder.contains(to.kind())) {
                return ladder.indexOf(from.kind()) < ladder.indexOf(to.kind()) ? IMPLICIT : ASSIGNMENT;
            }
        }
        return acrossCategories(from.kind(), to);
    }

    private static @Nullable Coercion acrossCategories(Kind from, SqlType to) {
        return switch (from) {
            case BOOLEAN -> to.kind() == Kind.INTEGER ? EXPLICIT : null;
            case INTEGER -> to.kind() == Kind.BOOLEAN ? EXPLICIT : null;
            case TIME -> to.kind() == Kind.INTERVAL ? IMPLICIT : null;
            case TIMESTAMP, TIMESTAMPTZ, INTERVAL -> to.kind() == Kind.TIME ? ASSIGNMENT : null;
            case JSON -> to.kind() == Kind.JSONB ? ASSIGNMENT : null;
            case JSONB ->
                to.kind() == Kind.JSON ? ASSIGNMENT : Types.isNumber(to) || to.kind() == Kind.BOOLEAN ? EXPLICIT : null;
            default -> null;
        };
    }

    /**
     * The type of a CASE, UNION, VALUES or the like over these types: text if all are unknown, and with modifiers if
     * all agree in them. Empty if the types cannot be matched. For a CASE, the ELSE result comes first.
     */
    public static Optional<SqlType> commonType(List<SqlType> types) {
        SqlType chosen = SqlType.UNKNOWN;
        for (SqlType type : types) {
            if (type.kind() == Kind.UNKNOWN) {
                continue;
            }
            if (chosen.kind() == Kind.UNKNOWN
                    || (!TypeCategory.isPreferred(chosen)
                            && IMPLICIT.allows(chosen, type)
                            && !IMPLICIT.allows(type, chosen))) {
                chosen = type;
            }
        }
        SqlType common = chosen.kind() == Kind.UNKNOWN ? SqlType.TEXT : chosen;
        boolean matched = types.stream()
                .allMatch(type -> type.kind() == Kind.UNKNOWN
                        || (TypeCategory.of(type) == TypeCategory.of(common) && IMPLICIT.allows(type, common)));
        if (!matched) {
            return Optional.empty();
        }
        return Optional.of(types.stream().allMatch(common::equals) ? common : common.withoutModifiers());
    }

    /** The type in which {@code =} and {@code <} compare values of two types. Empty if there is no such operator. */
    public static Optional<SqlType> comparisonType(SqlType left, SqlType right) {
        Set<Kind> kinds = EnumSet.of(left.kind(), right.kind());
        if (left.isText() && right.isText()) {
            return Optional.of(kinds.contains(Kind.CHAR) && !kinds.contains(Kind.TEXT) ? SqlType.CHAR : SqlType.TEXT);
        }
        if (kinds.contains(Kind.REAL) && kinds.size() == 2 && Types.isNumber(left) && Types.isNumber(right)) {
            return Optional.of(SqlType.DOUBLE);
        }
        if (kinds.equals(Set.of(Kind.TIME, Kind.INTERVAL))) {
            return Optional.of(SqlType.INTERVAL);
        }
        if (kinds.equals(Set.of(Kind.ARRAY)) && !Types.same(left, right)) {
            return Optional.empty();
        }
        return commonType(List.of(left, right))
                .filter(Types::isComparable)
                .map(type -> type.kind() == Kind.VARCHAR ? SqlType.TEXT : type.withoutModifiers());
    }
}

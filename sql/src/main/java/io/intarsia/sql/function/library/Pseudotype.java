package io.intarsia.sql.function.library;

import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import io.intarsia.sql.type.Types;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameter types that stand for several types. Each call's arguments decide which. */
enum Pseudotype {
    ANY,
    /** All {@code anyelement} and {@code anyarray} parameters of a call have the same element type. */
    ANYELEMENT,
    ANYARRAY,
    ANYNONARRAY,
    ANYENUM,
    /** A type that only a site understands. */
    ANYOPAQUE,
    /** All {@code anycompatible} parameters of a call are converted to their common type. */
    ANYCOMPATIBLE,
    ANYCOMPATIBLEARRAY;

    private static final Map<SqlType, Pseudotype> BY_TYPE = Stream.of(values())
            .collect(Collectors.toMap(
                    pseudotype -> typeNamed(pseudotype.name().toLowerCase(Locale.ROOT)), pseudotype -> pseudotype));

    /** The built-in type or the pseudotype of a name in a signature. */
    static SqlType typeNamed(String name) {
        return name.startsWith("any")
                ? SqlType.of(Kind.OTHER, name)
                : Types.builtIn(name).orElseThrow();
    }

    static @Nullable Pseudotype of(SqlType type) {
        return BY_TYPE.get(type);
    }

    boolean isArray() {
        return this == ANYARRAY || this == ANYCOMPATIBLEARRAY;
    }

    boolean converts() {
        return this == ANYCOMPATIBLE || this == ANYCOMPATIBLEARRAY;
    }

    /** Opaque types have operators of their own, such as {@code ||}, which must not be mistaken for those of text. */
    boolean admits(SqlType type) {
        return switch (this) {
            case ANYARRAY, ANYCOMPATIBLEARRAY -> type.kind() == Kind.ARRAY;
            case ANYNONARRAY -> type.kind() != Kind.ARRAY && type.kind() != Kind.OTHER;
            case ANYENUM -> type.kind() == Kind.ENUM;
            case ANYOPAQUE -> type.kind() == Kind.OTHER;
            case ANY, ANYELEMENT, ANYCOMPATIBLE -> true;
        };
    }
}

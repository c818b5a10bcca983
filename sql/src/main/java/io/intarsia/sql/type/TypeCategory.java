package io.intarsia.sql.type;

import java.util.UUID;

/** PostgreSQL's type categories, within which a choice between types is made. */
public enum TypeCategory {
    BOOLEAN,
    NUMBER,
    STRING,
    DATETIME,
    TIMESPAN,
    ARRAY,
    ENUM,
    USER,
    UNKNOWN;

    public static TypeCategory of(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN -> BOOLEAN;
            case SMALLINT, INTEGER, BIGINT, NUMERIC, REAL, DOUBLE -> NUMBER;
            case TEXT, VARCHAR, CHAR -> STRING;
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> DATETIME;
            case INTERVAL -> TIMESPAN;
            case ARRAY -> ARRAY;
            case ENUM -> ENUM;
            case BYTEA, UUID, JSON, JSONB, OTHER -> USER;
            case UNKNOWN -> UNKNOWN;
        };
    }

    /** Whether the type is the one that its category converts to when in doubt. */
    public static boolean isPreferred(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN, DOUBLE, TIMESTAMPTZ, INTERVAL -> true;
            default -> type.equals(SqlType.TEXT);
        };
    }
}

package io.intarsia.h2.data;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import io.intarsia.sql.type.Types;
import java.util.Optional;
import java.util.UUID;

/** How values of each type are sent to an H2 site, and how they compare there. */
final class H2TypeSemantics {
    private static final Optional<String> AS_IT_IS = Optional.of("{0}");

    private final Collation collation;
    private final boolean exactText;
    private final String mode;
    private final boolean oracle;

    H2TypeSemantics(Collation collation, String mode, boolean exactText) {
        this.collation = collation;
        this.exactText = exactText;
        this.mode = mode;
        this.oracle = mode.equalsIgnoreCase("oracle");
    }

    boolean isMode(String name) {
        return mode.equalsIgnoreCase(name);
    }

    /** Whether, to the federation, only ASCII's letters have case. */
    boolean hasAsciiCase() {
        return collation.isCodePoint();
    }

    /** The H2 type that holds just the values of a type, or its text form if there is none. */
    static String name(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN, SMALLINT, INTEGER, BIGINT, REAL, DOUBLE, DATE, UUID -> Types.sql(type);
            case BYTEA -> "varbinary";
            case TIME -> "time(9)";
            case TIMESTAMP -> "timestamp(9)";
            case TIMESTAMPTZ -> "timestamp(9) with time zone";
            default -> "varchar";
        };
    }

    /** A cast to numeric sets the scale, while adding a numeric zero gives the parameter a type and keeps its own. */
    static String parameter(SqlType type) {
        return switch (type.kind()) {
            case NUMERIC -> hasH2Scale(type) ? "cast(? as " + Types.sql(type) + ")" : "(? + 0.)";
            case ARRAY -> "?";
            default -> "cast(? as " + name(type) + ")";
        };
    }

    static boolean hasH2Scale(SqlType numeric) {
        return numeric.scale() >= 0 && numeric.scale() <= numeric.precision();
    }

    /** Whether a value is PostgreSQL's to the letter. Oracle's mode drops trailing zeros, and empty text is null. */
    boolean computes(SqlType type) {
        return !(oracle && (type.isText() || type.kind() == Kind.NUMERIC || type.kind() == Kind.BYTEA));
    }

    boolean hasExactText() {
        return exactText;
    }

    /** A numeric without a scale has no H2 type that keeps each value's own, so such a column may hold text. */
    static boolean mayBeText(Expression expression) {
        return expression instanceof Column && isUnscaled(expression.type());
    }

    private static boolean isUnscaled(SqlType type) {
        return type.kind() == Kind.NUMERIC && type.scale() == SqlType.ANY;
    }

    /** A template that gives equal results for just the values that are equal. */
    Optional<String> equality(Expression operand) {
        SqlType type = operand.type();
        return switch (type.kind()) {
            case TEXT, VARCHAR, ENUM -> exactText ? AS_IT_IS : Optional.of("stringtoutf8({0})");
            case CHAR -> Optional.of(exactText ? "rtrim({0})" : "stringtoutf8(rtrim({0}))");
            default -> order(operand);
        };
    }

    Optional<String> order(Expression operand) {
        return operand.type().kind() == Kind.NUMERIC && !mayBeText(operand) ? AS_IT_IS : order(operand.type());
    }

    /** H2 orders text by UTF-16 unit or by its own collation, but the bytes of UTF-8 by code point. */
    Optional<String> order(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN, SMALLINT, INTEGER, BIGINT, REAL, DOUBLE, BYTEA, DATE, TIME, TIMESTAMP, TIMESTAMPTZ, UUID ->
                AS_IT_IS;
            case NUMERIC -> isUnscaled(type) ? Optional.of("cast({0} as decfloat)") : AS_IT_IS;
            case TEXT, VARCHAR, CHAR ->
                collation.isCodePoint() && !oracle
                        ? Optional.of(type.kind() == Kind.CHAR ? "stringtoutf8(rtrim({0}))" : "stringtoutf8({0})")
                        : Optional.empty();
            default -> Optional.empty();
        };
    }

    boolean groups(SqlType type) {
        return switch (type.kind()) {
            case TEXT, VARCHAR, ENUM -> exactText;
            case CHAR -> exactText && type.precision() != SqlType.ANY;
            default -> order(type).equals(AS_IT_IS);
        };
    }
}

package io.intarsia.h2.data;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.rewriter.dialect.TemplateSlots;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import io.intarsia.sql.type.Types;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The few functions and casts for which H2 gives PostgreSQL's value, scale and error in every mode. */
record H2FunctionTemplates(H2TypeSemantics types) {
    /** A numeric with fewer digits than this is a finite double. */
    private static final int DIGITS_OF_DOUBLE = 300;

    private static final String LETTERS = "abcdefghijklmnopqrstuvwxyz";

    Optional<String> call(Call call) {
        List<SqlType> parameters = call.function().parameters();
        if (parameters.isEmpty() || !call.function().runsInDriver()) {
            return Optional.empty();
        }
        String name = call.function().name();
        if (parameters.stream().allMatch(SqlType::isInteger) && call.type().isInteger()) {
            return arithmetic(name, widened(call), Set.of("+", "-", "*", "/", "%"));
        }
        if (parameters.stream().allMatch(SqlType.NUMERIC::equals)) {
            return arithmetic(name, TemplateSlots.slots(parameters.size()), Set.of("+", "-", "*"));
        }
        if (name.equals("||") && parameters.stream().allMatch(SqlType.TEXT::equals)) {
            return Optional.of("({0} || {1})");
        }
        return switch (name) {
            case "upper" -> translation(LETTERS, LETTERS.toUpperCase(Locale.ROOT));
            case "lower" -> translation(LETTERS.toUpperCase(Locale.ROOT), LETTERS);
            default -> Optional.empty();
        };
    }

    private static List<String> widened(Call call) {
        List<String> operands = new ArrayList<>();
        for (Expression operand : call.operands()) {
            String slot = TemplateSlots.slot(operands.size());
            operands.add(
                    operand.type().kind() == call.type().kind()
                            ? slot
                            : castTo(slot, H2TypeSemantics.name(call.type())));
        }
        return operands;
    }

    private static Optional<String> arithmetic(String name, List<String> operands, Set<String> operators) {
        if (operands.size() == 1) {
            return Set.of("-", "abs").contains(name)
                    ? Optional.of("(" + TemplateSlots.call(name, operands) + ")")
                    : Optional.empty();
        }
        return operators.contains(name)
                ? Optional.of(TemplateSlots.infix(operands.get(0), name, operands.get(1)))
                : Optional.empty();
    }

    /** H2's own functions of case know all of Unicode's letters. DB2's mode swaps the lists of TRANSLATE. */
    private Optional<String> translation(String from, String to) {
        return types.hasAsciiCase() && !types.isMode("db2")
                ? Optional.of("translate({0}, '" + from + "', '" + to + "')")
                : Optional.empty();
    }

    Optional<String> cast(Cast cast) {
        SqlType from = cast.operand().type();
        SqlType to = cast.type();
        if (Types.same(from, to) && to.equals(to.withoutModifiers()) && to.kind() != Kind.ARRAY) {
            return Optional.of("{0}");
        }
        boolean exact = from.isInteger() || from.kind() == Kind.NUMERIC;
        boolean same = switch (to.kind()) {
            case SMALLINT, INTEGER, BIGINT -> exact;
            case DOUBLE ->
                from.isInteger()
                        || (exact && from.precision() > 0 && from.precision() - from.scale() < DIGITS_OF_DOUBLE);
            case TEXT, VARCHAR ->
                to.precision() == SqlType.ANY && (from.isInteger() || (from.isText() && !to.equals(Types.NAME)));
            case DATE -> from.kind() == Kind.TIMESTAMP;
            default -> false;
        };
        if (same) {
            return Optional.of(from.kind() == Kind.CHAR ? "rtrim({0})" : castTo("{0}", H2TypeSemantics.name(to)));
        }
        return exact && to.kind() == Kind.NUMERIC ? toNumeric(to) : Optional.empty();
    }

    /** H2 reports a numeric that is too large as text that is too long, but an integer as out of range. */
    private static Optional<String> toNumeric(SqlType type) {
        if (type.precision() == SqlType.ANY) {
            return Optional.of(castTo("{0}", "numeric(19)"));
        }
        if (!H2TypeSemantics.hasH2Scale(type)) {
            return Optional.empty();
        }
        BigDecimal limit =
                BigDecimal.TEN.pow(type.precision() - type.scale()).subtract(BigDecimal.valueOf(5, type.scale() + 1));
        return Optional.of("(case when {0} >= " + limit.toPlainString() + " or {0} <= -" + limit.toPlainString()
                + " then cast({0} * 1e10 as integer) else " + castTo("{0}", Types.sql(type)) + " end)");
    }

    private static String castTo(String operand, String type) {
        return "cast(" + operand + " as " + type + ")";
    }
}

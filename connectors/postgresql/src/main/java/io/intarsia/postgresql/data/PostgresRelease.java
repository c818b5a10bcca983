package io.intarsia.postgresql.data;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import io.intarsia.sql.type.Types;
import java.util.List;

/** What a major version of PostgreSQL lacks, or answers otherwise than 17 does. The driver computes that itself. */
public record PostgresRelease(int major) {
    public static final PostgresRelease REFERENCE = new PostgresRelease(17);

    boolean agrees(Expression node) {
        if (node instanceof Call call) {
            return !call.function().runsInDriver() || agrees(call);
        }
        return !(node instanceof Cast cast) || agrees(cast);
    }

    boolean agrees(AggregateCall call) {
        return major >= 16 || !call.function().name().equals("any_value");
    }

    private boolean agrees(Call call) {
        List<SqlType> parameters = call.function().parameters();
        return switch (call.function().name()) {
            case "regexp_like", "regexp_count", "regexp_instr", "regexp_substr" -> major >= 15;
            case "regexp_replace" -> major >= 15 || parameters.stream().allMatch(SqlType::isText);
            case "date_add", "date_subtract" -> major >= 16;
            // With a whole exponent the result had fewer digits.
            case "^", "pow", "power" -> major >= 16 || call.type().kind() != Kind.NUMERIC;
            case "to_bin", "to_oct" -> major >= 17;
            case "timezone" -> major >= 17 || parameters.size() > 1;
            // 18 has another quarter for a negative interval, and a week.
            case "extract", "date_part" -> major <= 17 || parameters.get(1).kind() != Kind.INTERVAL;
            default -> true;
        };
    }

    private boolean agrees(Cast cast) {
        SqlType from = Types.elementOf(cast.operands().get(0).type());
        SqlType to = Types.elementOf(cast.type());
        if (from.kind() == Kind.JSONB && !to.isText()) {
            // 18 casts JSON's null to null.
            return major <= 17;
        }
        if (from.isText() && (to.isInteger() || to.kind() == Kind.NUMERIC)) {
            // As in 0x1F and 1_000.
            return major >= 16;
        }
        if (from.isText() && to.kind() == Kind.INTERVAL) {
            // 14 cuts a fraction of a year to whole months, where later versions round.
            return major >= 15;
        }
        boolean oddScale = to.kind() == Kind.NUMERIC
                && to.precision() != SqlType.ANY
                && (to.scale() < 0 || to.scale() > to.precision());
        return major >= 15 || !oddScale;
    }
}

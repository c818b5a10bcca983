package io.intarsia.rewriter.render;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks LIMIT and OFFSET in the driver and replaces their nulls, since sites differ about both. */
public enum LimitArguments implements ScalarFunction {
    LIMIT,
    OFFSET,
    /** The rows that each site must give so that a limit and an offset can be taken from their merger. */
    LIMIT_AND_OFFSET;

    public Expression of(Expression... operands) {
        return new Call(this, List.of(operands));
    }

    @Override
    public List<SqlType> parameters() {
        return Collections.nCopies(this == LIMIT_AND_OFFSET ? 2 : 1, SqlType.BIGINT);
    }

    @Override
    public SqlType result() {
        return SqlType.BIGINT;
    }

    @Override
    public Volatility volatility() {
        return Volatility.IMMUTABLE;
    }

    @Override
    public boolean strict() {
        return false;
    }

    @Override
    public boolean runsInDriver() {
        return true;
    }

    @Override
    public boolean runsAtSite() {
        return false;
    }

    @Override
    public FunctionImplementation routine(Collation collation) {
        return (arguments, environment) -> switch (this) {
            case LIMIT -> limit(arguments[0]);
            case OFFSET -> offset(arguments[0]);
            case LIMIT_AND_OFFSET -> {
                long sum = offset(arguments[1]) + limit(arguments[0]);
                yield sum < 0 ? Long.MAX_VALUE : sum;
            }
        };
    }

    private static long limit(@Nullable Object count) {
        if (count instanceof Long rows && rows < 0) {
            throw SqlState.INVALID_ROW_COUNT_IN_LIMIT_CLAUSE.error("LIMIT must not be negative");
        }
        return count == null ? Long.MAX_VALUE : (Long) count;
    }

    private static long offset(@Nullable Object count) {
        if (count instanceof Long rows && rows < 0) {
            throw SqlState.INVALID_ROW_COUNT_IN_RESULT_OFFSET_CLAUSE.error("OFFSET must not be negative");
        }
        return count == null ? 0 : (Long) count;
    }
}

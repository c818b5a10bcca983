package io.intarsia.federation.rows;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.evaluate.ExpressionCompiler;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.HashKeys;
import io.intarsia.sql.type.SqlType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes for a row an object that equals another row's just when some of their values are equal in SQL. */
public final class RowKey {
    private static final Object NULL = new Object();

    private final Part[] parts;

    /**
     * One of the values.
     *
     * @param nullMatches whether null equals null, as in GROUP BY, rather than nothing
     */
    public record Part(Evaluator value, SqlType type, boolean nullMatches) {}

    public RowKey(List<Part> parts) {
        this.parts = parts.toArray(Part[]::new);
    }

    /** The key of some columns, for rows that hold these. */
    public static RowKey of(List<Column> keys, List<Column> columns, boolean nullMatches) {
        return new RowKey(keys.stream()
                .map(key -> new Part(Evaluator.at(RowProjection.position(key, columns)), key.type(), nullMatches))
                .toList());
    }

    /** The key of expressions, in which null equals nothing. */
    public static RowKey of(List<Expression> expressions, ExpressionCompiler compiler) {
        return new RowKey(expressions.stream()
                .map(expression -> new Part(compiler.compile(expression), expression.type(), false))
                .toList());
    }

    /** Null if the row equals no row. */
    public @Nullable Object compute(@Nullable Object[] row, EvaluationEnvironment environment) {
        if (parts.length == 1) {
            return compute(parts[0], row, environment);
        }
        Object[] keys = new Object[parts.length];
        int hash = 0;
        for (int index = 0; index < keys.length; index++) {
            Object key = compute(parts[index], row, environment);
            if (key == null) {
                return null;
            }
            keys[index] = key;
            // A large factor, since with the usual 31 the pairs of small integers collide.
            hash = hash * 0x9E3779B1 + key.hashCode();
        }
        return new Composite(keys, hash);
    }

    private static @Nullable Object compute(Part part, @Nullable Object[] row, EvaluationEnvironment environment) {
        Object value = part.value().evaluate(row, environment);
        if (value == null) {
            return part.nullMatches() ? NULL : null;
        }
        return HashKeys.of(value, part.type());
    }

    private static final class Composite {
        private final Object[] keys;
        private final int hash;

        Composite(Object[] keys, int hash) {
            this.keys = keys;
            this.hash = hash;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Composite composite && Arrays.equals(keys, composite.keys);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}

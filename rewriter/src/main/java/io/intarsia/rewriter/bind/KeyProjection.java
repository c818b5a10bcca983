package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Gives expressions the columns that sorting, grouping and partitioning need, and computes those below the operator. */
final class KeyProjection {
    private final Relation input;
    private final Set<Column> given;
    private final Map<Expression, Column> known = new HashMap<>();
    private final Map<Column, Expression> computed = new LinkedHashMap<>();

    KeyProjection(Relation input) {
        this.input = input;
        this.given = new HashSet<>(input.columns());
    }

    /** The column that holds the value. Equal expressions share one, unless they are volatile. */
    Column of(Expression value) {
        if (value instanceof Column column && given.contains(column)) {
            return column;
        }
        return Expressions.isVolatile(value) ? fresh(value) : known.computeIfAbsent(value, this::fresh);
    }

    /** A column for the value that no other key shares. */
    Column fresh(Expression value) {
        Column column = new Column("key", value.type());
        computed.put(column, value);
        return column;
    }

    /** The input, with every column handed out so far. */
    Relation relation() {
        return Relations.extend(input, computed);
    }
}

package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * What is known about some rows: for each of several expressions, a set that holds all of its values. A domain may
 * admit rows that do not exist, but never excludes one that does.
 */
public record ValueDomain(Map<Expression, ValueSet> sets, boolean impossible) {
    public static final ValueDomain ANY = new ValueDomain(Map.of(), false);
    static final ValueDomain NONE = new ValueDomain(Map.of(), true);

    static ValueDomain of(Expression key, ValueSet values) {
        return values.isEmpty() ? NONE : new ValueDomain(Map.of(key, values), false);
    }

    public ValueDomain intersect(ValueDomain other) {
        if (impossible || other.impossible) {
            return NONE;
        }
        if (sets.isEmpty() || other.sets.isEmpty()) {
            return sets.isEmpty() ? other : this;
        }
        Map<Expression, ValueSet> result = new LinkedHashMap<>(sets);
        for (Map.Entry<Expression, ValueSet> entry : other.sets.entrySet()) {
            if (result.merge(entry.getKey(), entry.getValue(), ValueSet::intersect)
                    .isEmpty()) {
                return NONE;
            }
        }
        return new ValueDomain(result, false);
    }

    /** Keeps only what both sides constrain, which spares an OR the normal form that grows exponentially. */
    public ValueDomain union(ValueDomain other) {
        if (impossible || other.impossible) {
            return impossible ? other : this;
        }
        Map<Expression, ValueSet> result = new LinkedHashMap<>();
        sets.forEach((key, values) -> {
            ValueSet otherValues = other.sets.get(key);
            if (otherValues != null) {
                result.put(key, values.union(otherValues));
            }
        });
        return new ValueDomain(result, false);
    }

    /** What it says about these columns, under their new names. */
    public ValueDomain renamed(Map<Column, Column> names) {
        Map<Expression, ValueSet> result = new LinkedHashMap<>();
        sets.forEach((key, values) -> {
            Set<Column> read = Expressions.columns(key);
            // What holds because there were rows, such as a test of the clock, does not hold for their count.
            if (!read.isEmpty() && names.keySet().containsAll(read)) {
                result.merge(Expressions.substitute(key, names), values, ValueSet::intersect);
            }
        });
        return new ValueDomain(result, false);
    }
}

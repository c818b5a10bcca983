package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an expression can see: the items of its own query's FROM, and through the parent those of enclosing queries.
 *
 * @param tables the innermost WITH clause
 */
record NameScope(
        BindContext analysis,
        @Nullable NameScope parent,
        @Nullable CteBinder tables,
        SelectBlockCalls block,
        List<RangeVariable> ranges,
        ClauseKind clause) {

    static NameScope outermost(BindContext analysis) {
        return new NameScope(analysis, null, null, new SelectBlockCalls(), List.of(), ClauseKind.FROM);
    }

    /** The scope of a query within this one. */
    NameScope nested() {
        return new NameScope(analysis, this, tables, new SelectBlockCalls(), List.of(), ClauseKind.FROM);
    }

    NameScope seeing(List<RangeVariable> newRanges) {
        return new NameScope(analysis, parent, tables, block, newRanges, clause);
    }

    NameScope in(ClauseKind newClause) {
        return new NameScope(analysis, parent, tables, block, ranges, newClause);
    }

    NameScope with(CteBinder newTables) {
        return new NameScope(analysis, parent, newTables, block, ranges, clause);
    }

    Schema schema() {
        return analysis.schema();
    }

    Expression bind(Term term) {
        return new ExpressionBinder(this).bind(term);
    }

    List<Expression> bind(List<Term> terms) {
        ExpressionBinder binder = new ExpressionBinder(this);
        return terms.stream().map(binder::bind).toList();
    }

    /** The fields of a row, among which a star stands for its columns. */
    List<Expression> fields(List<Term> terms) {
        List<Expression> values = new ArrayList<>(terms.size());
        for (Term term : terms) {
            if (term instanceof Term.Star star) {
                ColumnResolver.expand(this, star).forEach(field -> values.add(field.value()));
            } else {
                values.add(bind(term));
            }
        }
        return values;
    }

    /** The condition of a clause, which is true if it is left out. */
    Expression condition(@Nullable Term term, ClauseKind place) {
        return in(place).condition(term, place.label());
    }

    Expression condition(@Nullable Term term, String construct) {
        return term == null ? Expression.Literal.TRUE : TypeCoercions.condition(bind(term), construct);
    }

    /** A value that must be the same for all rows of this query, converted as an assignment would. */
    Expression constant(Term term, ClauseKind place, SqlType type) {
        Expression value = TypeCoercions.argument(in(place).bind(term), type, place.label());
        requireConstant(value, place);
        return value;
    }

    void requireConstant(Expression value, ClauseKind place) {
        if (givesAny(Expressions.columns(value))) {
            throw SqlState.INVALID_COLUMN_REFERENCE.error(
                    "argument of " + place.label() + " must not contain variables");
        }
    }

    /** The innermost scope that gives one of the columns, or this one if none does. */
    NameScope owner(Set<Column> columns) {
        for (NameScope scope = this; scope != null; scope = scope.parent) {
            if (scope.givesAny(columns)) {
                return scope;
            }
        }
        return this;
    }

    private boolean givesAny(Set<Column> columns) {
        return !columns.isEmpty()
                && (!Collections.disjoint(block.aggregates().results(), columns)
                        || ranges.stream()
                                .flatMap(range -> range.fields().stream())
                                .anyMatch(field -> Expressions.anyNode(
                                        field.value(), node -> node instanceof Column && columns.contains(node))));
    }
}

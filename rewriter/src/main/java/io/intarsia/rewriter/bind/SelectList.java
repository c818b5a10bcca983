package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The values that a SELECT computes: its result's, and after them those that only ORDER BY, GROUP BY or DISTINCT ON
 * need. These clauses refer to a value by its index, so that it is computed once.
 */
final class SelectList {
    private static final int MAX_COLUMNS = 1664;

    private final NameScope scope;
    private final List<NamedValue> fields = new ArrayList<>();
    private final int width;

    /** Two bindings of one subquery have different columns, so such values are matched as they are written. */
    private final Map<Term, Integer> subqueries = new HashMap<>();

    SelectList(List<SelectItem> targets, NameScope scope) {
        this.scope = scope;
        for (SelectItem target : targets) {
            if (target.term() instanceof Term.Star star) {
                fields.addAll(ColumnResolver.expand(scope, star));
            } else {
                add(target);
            }
        }
        width = fields.size();
        if (width > MAX_COLUMNS) {
            throw SqlState.TOO_MANY_COLUMNS.error("target lists can have at most " + MAX_COLUMNS + " entries");
        }
    }

    static boolean isConstant(Term term) {
        return term instanceof Term.NumberConstant
                || term instanceof Term.StringConstant
                || term instanceof Term.BooleanConstant
                || term instanceof Term.NullConstant;
    }

    /** The number of result columns. */
    int width() {
        return width;
    }

    int size() {
        return fields.size();
    }

    List<NamedValue> result() {
        return List.copyOf(fields.subList(0, width));
    }

    List<Expression> values() {
        return fields.stream().map(NamedValue::value).toList();
    }

    Expression value(int index) {
        return fields.get(index).value();
    }

    void set(int index, Expression value) {
        fields.set(index, fields.get(index).holding(value));
    }

    /** The indexes of what an item of the clause means: a result column by name or position, a row's fields, or any value. */
    List<Integer> keys(Term term, ClauseKind clause) {
        if (term instanceof Term.RowConstructor row) {
            return row.fields().stream()
                    .map(field -> key(byValue(field, clause)))
                    .toList();
        }
        return List.of(key(byName(term, clause)
                .orElseGet(() -> isConstant(term) ? byPosition(term, clause) : byValue(term, clause))));
    }

    /** Makes the value at this index fit to be compared. */
    int key(int index) {
        set(index, TypeCoercions.sortable(value(index)));
        return index;
    }

    private void add(SelectItem target) {
        Term term = target.term();
        NamedValue field;
        if (term instanceof Term.Name name) {
            field = ColumnResolver.field(scope, name);
        } else if (term instanceof Term.FieldOf selected) {
            field = ColumnResolver.fieldOf(scope, selected);
        } else {
            Expression value = scope.bind(term);
            field = new NamedValue(ColumnLabels.of(term, scope.analysis()), value);
            if (Expressions.hasQuery(value)) {
                subqueries.putIfAbsent(term, fields.size());
            }
        }
        if (target.alias() == null) {
            String label = field.name();
            scope.analysis().resolution().ifPresent(resolution -> resolution.labelled(target, label));
        }
        fields.add(target.alias() == null ? field : field.named(target.alias()));
    }

    private Optional<Integer> byName(Term term, ClauseKind clause) {
        if (!(term instanceof Term.Name reference) || reference.name().qualifier() != null) {
            return Optional.empty();
        }
        String name = reference.name().name();
        if (clause == ClauseKind.GROUP_BY && ColumnResolver.local(scope, name).isPresent()) {
            return Optional.empty();
        }
        List<Integer> found = IntStream.range(0, width)
                .filter(index -> fields.get(index).name().equals(name))
                .boxed()
                .toList();
        if (found.stream().map(this::value).distinct().count() > 1) {
            throw SqlState.AMBIGUOUS_COLUMN.error(clause.label() + " \"" + name + "\" is ambiguous");
        }
        return found.stream().findFirst();
    }

    private int byPosition(Term term, ClauseKind clause) {
        if (!(scope.bind(term) instanceof Expression.Literal literal
                && literal.type().equals(SqlType.INTEGER)
                && literal.value() instanceof Long position)) {
            throw SqlState.SYNTAX_ERROR.error("non-integer constant in " + clause.label());
        }
        if (position < 1 || position > width) {
            throw SqlState.INVALID_COLUMN_REFERENCE.error(
                    clause.label() + " position " + position + " is not in select list");
        }
        return position.intValue() - 1;
    }

    private int byValue(Term term, ClauseKind clause) {
        Expression value = scope.in(clause).bind(term);
        int index = Expressions.hasQuery(value)
                ? subqueries.computeIfAbsent(term, unknown -> fields.size())
                : values().indexOf(value);
        if (index >= 0 && index < fields.size()) {
            return index;
        }
        fields.add(new NamedValue("key", value));
        return fields.size() - 1;
    }
}

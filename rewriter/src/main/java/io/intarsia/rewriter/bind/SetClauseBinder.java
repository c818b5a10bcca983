package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Binds the SET clauses of UPDATE, MERGE and ON CONFLICT. */
final class SetClauseBinder {
    private SetClauseBinder() {}

    static Write.Action update(
            Write.Match match,
            Expression condition,
            List<Command.SetClause> clauses,
            WriteTarget target,
            NameScope outer) {
        NameScope scope = outer.in(ClauseKind.SET);
        Map<TableColumn, Expression> values = new LinkedHashMap<>();
        Set<TableColumn> replaced = new HashSet<>();
        for (Command.SetClause clause : clauses) {
            if (clause.subscript() != null) {
                TableColumn column = target.column(clause.columns().get(0));
                requireSingle(column, replaced.contains(column));
                Expression array = values.getOrDefault(
                        column, target.current(clause.columns().get(0)));
                values.put(
                        column,
                        assigned(column, withElement(array, scope.bind(clause.subscript()), clause.value(), scope)));
                continue;
            }
            List<Optional<Expression>> sources = sources(clause, scope);
            for (int index = 0; index < sources.size(); index++) {
                TableColumn column = target.column(clause.columns().get(index));
                Expression value = sources.get(index)
                        .map(source -> assigned(column, source))
                        .orElseGet(() -> WriteTarget.defaultOf(column));
                requireSingle(column, values.put(column, value) != null);
                replaced.add(column);
            }
        }
        values.keySet().removeIf(column -> column.generation() == TableColumn.Generation.STORED);
        return new Write.Action(match, condition, Write.Effect.UPDATE, values);
    }

    private static void requireSingle(TableColumn column, boolean assignedBefore) {
        if (assignedBefore) {
            throw SqlState.SYNTAX_ERROR.error("multiple assignments to same column \"" + column.name() + "\"");
        }
    }

    private static Expression withElement(Expression array, Expression subscript, Term value, NameScope scope) {
        if (array.type().kind() == SqlType.Kind.JSONB || value instanceof Term.Default) {
            throw SqlError.unsupported(
                    value instanceof Term.Default
                            ? "DEFAULT for an element of an array"
                            : "writing to a subscript of jsonb");
        }
        return CallBuilder.withElement(
                array,
                subscript,
                TypeCoercions.assigned(scope.bind(value), Types.elementOf(array.type()), "an element of the array"));
    }

    /** The values of a row, in which DEFAULT is empty and a star stands for its columns. */
    static List<Optional<Expression>> row(List<Term> terms, NameScope scope) {
        List<Optional<Expression>> values = new ArrayList<>(terms.size());
        for (Term term : terms) {
            if (term instanceof Term.Star star) {
                ColumnResolver.expand(scope, star).forEach(field -> values.add(Optional.of(field.value())));
            } else {
                values.add(value(term, scope));
            }
        }
        return values;
    }

    private static Optional<Expression> value(Term term, NameScope scope) {
        return term instanceof Term.Default ? Optional.empty() : Optional.of(scope.bind(term));
    }

    private static Expression assigned(TableColumn column, Expression value) {
        Expression converted = TypeCoercions.assigned(value, column.type(), "column \"" + column.name() + "\"");
        if (column.generation() == TableColumn.Generation.STORED
                || column.generation() == TableColumn.Generation.IDENTITY_ALWAYS) {
            throw SqlState.GENERATED_ALWAYS.error("column \"" + column.name() + "\" can only be updated to DEFAULT");
        }
        return converted;
    }

    private static List<Optional<Expression>> sources(Command.SetClause clause, NameScope scope) {
        if (!clause.multiple()) {
            return List.of(value(clause.value(), scope));
        }
        List<Optional<Expression>> values;
        if (clause.value() instanceof Term.RowConstructor row) {
            values = row(row.fields(), scope);
        } else if (clause.value() instanceof Term.ScalarQuery query) {
            values = new SubqueryBinder(scope)
                    .row(query.query()).stream().map(Optional::of).toList();
        } else {
            throw SqlState.FEATURE_NOT_SUPPORTED.error(
                    "source for a multiple-column UPDATE item must be a sub-SELECT or ROW() expression");
        }
        if (values.size() != clause.columns().size()) {
            throw SqlState.SYNTAX_ERROR.error("number of columns does not match number of values");
        }
        return values;
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A row constructor, or the whole row of an item of FROM. Rows are not values in the algebra, but the few things that
 * are commonly done with one can be said in terms of its fields.
 *
 * @param present false where an outer join found no row
 */
record RowValue(List<NamedValue> fields, Expression present) {
    /** What {@code json_agg} puts before each element that is a row, except the first. */
    private static final String ROW_SEPARATOR = "\n ";

    static RowValue of(List<Expression> values) {
        return new RowValue(
                IntStream.range(0, values.size())
                        .mapToObj(index -> new NamedValue("f" + (index + 1), values.get(index)))
                        .toList(),
                Expression.Literal.TRUE);
    }

    static Optional<RowValue> of(Term term, NameScope scope) {
        if (term instanceof Term.RowConstructor row) {
            return Optional.of(of(scope.fields(row.fields())));
        }
        return ColumnResolver.wholeRow(scope, term).map(range -> new RowValue(range.row(), presence(range)));
    }

    static boolean isRow(Term term, NameScope scope) {
        return term instanceof Term.RowConstructor
                || ColumnResolver.wholeRow(scope, term).isPresent();
    }

    /** The values by which a key sorts or partitions: those of a row's fields, or else its own. */
    static List<Expression> keys(Term term, NameScope scope) {
        return (term instanceof Term.RowConstructor row ? scope.fields(row.fields()) : List.of(scope.bind(term)))
                .stream().map(TypeCoercions::sortable).toList();
    }

    private static Expression presence(RangeVariable range) {
        if (!range.has(RangeVariable.Trait.OUTER_JOINED)) {
            return Expression.Literal.TRUE;
        }
        return range.fields().stream()
                .filter(field -> range.scan() != null
                        && field.origin() != null
                        && !field.origin().column().nullable())
                .findFirst()
                .map(field -> new Condition.Not(new Condition.IsNull(field.value())))
                .orElseThrow(() -> SqlError.unsupported("the whole row \"" + range.name()
                        + "\" of an outer join's nullable side, unless it is a table with a NOT NULL column,"));
    }

    /** The values in which two rows agree exactly if they are not distinct. */
    List<Expression> compared() {
        return Stream.concat(fields.stream().map(NamedValue::value), Stream.of(present))
                .toList();
    }

    /** A value that is null where the row is. It may read no column, and so cannot tell an aggregate's query. */
    Expression marker(NameScope scope) {
        Set<Column> read = new HashSet<>();
        fields.forEach(field -> read.addAll(Expressions.columns(field.value())));
        if (!scope.owner(read).block().equals(scope.block())) {
            throw SqlError.unsupported("counting the rows of an enclosing query");
        }
        return ifPresent(Expression.Literal.TRUE);
    }

    /** A value that is equal for two rows exactly if they are: the array of their fields' texts. */
    Expression identity() {
        List<Expression> texts = new ArrayList<>();
        for (NamedValue field : fields) {
            Expression canonical = switch (field.type().kind()) {
                case REAL, DOUBLE, INTERVAL, JSON, JSONB, ARRAY, OTHER ->
                    throw SqlError.unsupported(
                            "DISTINCT over rows with a field of type " + Types.baseName(field.type()));
                case NUMERIC -> CallBuilder.call("trim_scale", field.value());
                default -> field.value();
            };
            texts.add(asText(canonical));
        }
        return ifPresent(CallBuilder.array(texts, SqlType.TEXT));
    }

    Expression printed() {
        return ifPresent(CallBuilder.record(fields.stream()
                .map(field -> TypeCoercions.resolved(field.value()))
                .toList()));
    }

    Expression json(OperatorResolver operators) {
        return json("", operators);
    }

    /** The row as {@code json_agg} writes it; {@link #finishAggregate} corrects the first. */
    Expression aggregatedJson(OperatorResolver operators) {
        return json(ROW_SEPARATOR, operators);
    }

    static Expression finishAggregate(Expression array) {
        return CallBuilder.cast(
                CallBuilder.call("regexp_replace", asText(array), text("^\\[" + ROW_SEPARATOR), text("[")),
                SqlType.JSON,
                true);
    }

    private Expression json(String prefix, OperatorResolver operators) {
        UnaryOperator<Expression> toJson =
                value -> asText(operators.call("to_json", List.of(TypeCoercions.resolved(value))));
        List<Expression> parts = new ArrayList<>(List.of(text(prefix + "{")));
        for (NamedValue field : fields) {
            parts.add(text(parts.size() == 1 ? "" : ","));
            parts.add(toJson.apply(text(field.name())));
            parts.add(text(":"));
            parts.add(new Expression.Coalesce(List.of(toJson.apply(field.value()), text("null")), SqlType.TEXT));
        }
        parts.add(text("}"));
        return ifPresent(CallBuilder.cast(
                CallBuilder.call("array_to_string", CallBuilder.array(parts, SqlType.TEXT), text("")),
                SqlType.JSON,
                true));
    }

    private Expression ifPresent(Expression value) {
        return present.equals(Expression.Literal.TRUE)
                ? value
                : new Expression.Case(
                        List.of(present, value, new Expression.Literal(null, value.type())), value.type());
    }

    private static Expression asText(Expression value) {
        return CallBuilder.cast(value, SqlType.TEXT, true);
    }

    private static Expression text(String value) {
        return new Expression.Literal(value, SqlType.TEXT);
    }
}

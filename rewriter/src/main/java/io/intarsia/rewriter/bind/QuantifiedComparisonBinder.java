package io.intarsia.rewriter.bind;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.sql.function.TableFunction;
import io.intarsia.sql.function.library.Functions;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.Coercion;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Binds IN, ANY and ALL, over a list, an array or a query. */
final class QuantifiedComparisonBinder {
    private final NameScope scope;
    private final OperatorResolver operators;

    QuantifiedComparisonBinder(NameScope scope) {
        this.scope = scope;
        this.operators = new OperatorResolver(scope);
    }

    /** The items that read no column are first given one type with the operand; the others are compared one by one. */
    Expression in(Term.InItems test) {
        List<Expression> tests = new ArrayList<>();
        if (test.operand() instanceof Term.RowConstructor) {
            ComparisonBinder comparisons = new ComparisonBinder(scope);
            test.items().forEach(item -> tests.add(comparisons.infix("=", test.operand(), item)));
            return ComparisonBinder.negatedIf(test.negated(), Expressions.or(tests));
        }
        List<Expression> items = scope.bind(test.items());
        Map<Boolean, List<Expression>> constant = items.stream()
                .collect(Collectors.partitioningBy(
                        item -> Expressions.columns(item).isEmpty()));
        Optional<Expression> list = list(test.operand(), requireNonNull(constant.get(true)));
        list.ifPresent(tests::add);
        for (Expression item : list.isPresent() ? requireNonNull(constant.get(false)) : items) {
            tests.add(operators.binary("=", scope.bind(test.operand()), item));
        }
        return ComparisonBinder.negatedIf(test.negated(), Expressions.or(tests));
    }

    private Optional<Expression> list(Term term, List<Expression> items) {
        if (items.size() < 2) {
            return Optional.empty();
        }
        Expression operand = scope.bind(term);
        List<SqlType> types = new ArrayList<>(List.of(operand.type()));
        types.addAll(TypeCoercions.types(items));
        return Coercion.commonType(types)
                .flatMap(common -> inList(operand, TypeCoercions.operands(items, common.withoutModifiers()), common));
    }

    private static Optional<Expression> inList(Expression operand, List<Expression> items, SqlType itemType) {
        return Coercion.comparisonType(operand.type(), itemType)
                .map(type ->
                        new Condition.InList(CallBuilder.operand(operand, type), TypeCoercions.operands(items, type)));
    }

    Expression in(Term.InLifted test) {
        Expression operand = scope.bind(test.operand());
        Expression items = scope.bind(test.array());
        Expression array = Coercion.commonType(List.of(operand.type(), Types.elementOf(items.type())))
                .map(common -> withElements(items, common.withoutModifiers()))
                .orElse(items);
        return ComparisonBinder.negatedIf(test.negated(), any(operand, "=", false, array));
    }

    Expression any(Term.AnyElement test) {
        Expression operand = scope.bind(test.operand());
        Expression array = scope.bind(test.array());
        if (!TypeCoercions.isUnknown(array) && array.type().element() == null) {
            throw SqlState.WRONG_OBJECT_TYPE.error("op ANY/ALL (array) requires array on right side");
        }
        return any(operand, test.operator(), test.all(), array);
    }

    private Expression any(Expression operand, String operator, boolean all, Expression array) {
        // Resolving the operator for a stand-in tells the types to which it converts its operands.
        Column element = new Column("element", Types.elementOf(array.type()));
        Expression sample = test(operators.binary(operator, operand, element));
        if (sample instanceof Condition.Comparison comparison) {
            ComparisonOperator relationship = all ? comparison.relationship().negated() : comparison.relationship();
            Expression converted = withElements(array, comparison.right().type());
            return ComparisonBinder.negatedIf(
                    all, new Condition.AnyElement(relationship, comparison.left(), converted));
        }
        Expression typed = TypeCoercions.isUnknown(array)
                ? withElements(array, sample.operands().get(1).type())
                : array;
        ComparisonBinder.requireRepeatable(sample, operator + " ANY or ALL");
        Optional<List<Expression>> listed = Expressions.hasQuery(operand) ? Optional.empty() : elements(typed);
        if (listed.isPresent()) {
            List<Expression> tests = listed.get().stream()
                    .map(item -> operators.binary(operator, operand, item))
                    .toList();
            return all ? Expressions.and(tests) : Expressions.or(tests);
        }
        return overElements(operand, operator, all, typed);
    }

    /** The elements of an array of one dimension that is written out. */
    private static Optional<List<Expression>> elements(Expression array) {
        SqlType type = Types.elementOf(array.type());
        if (array instanceof Expression.Literal literal
                && literal.value() instanceof List<?> values
                && values.stream().noneMatch(List.class::isInstance)) {
            return Optional.of(values.stream()
                    .<Expression>map(value -> new Expression.Literal(value, type))
                    .toList());
        }
        return Optional.of(array.operands())
                .filter(items -> array instanceof Expression.Call call
                        && call.function().name().equals("array[]")
                        && items.stream().allMatch(item -> item.type().element() == null));
    }

    private Expression overElements(Expression operand, String operator, boolean all, Expression array) {
        ComparisonBinder.requireRepeatable(array, operator + " ANY or ALL");
        Column value = new Column("element", Types.elementOf(array.type()));
        TableFunction unnest = Functions.table("unnest", List.of(array.type())).orElseThrow();
        Relation elements = new LeafRelation.Generate(unnest, List.of(array), List.of(value));
        Expression result = quantified(elements, operators.binary(operator, operand, value), all);
        return new Expression.Case(
                List.of(new Condition.IsNull(array), new Expression.Literal(null, SqlType.BOOLEAN), result),
                SqlType.BOOLEAN);
    }

    Expression any(Term.AnyRow test) {
        Supplier<List<Expression>> left = () -> test.operand() instanceof Term.RowConstructor row
                ? scope.fields(row.fields())
                : List.of(scope.bind(test.operand()));
        UnprojectedQuery rows = new SubqueryBinder(scope).bind(test.query());
        List<Expression> operands = left.get();
        if (operands.size() != rows.fields().size()) {
            throw SqlState.SYNTAX_ERROR.error(
                    "subquery has too " + (operands.size() < rows.fields().size() ? "many" : "few") + " columns");
        }
        return OperatorResolver.relationship(test.operator())
                .map(relationship -> test.all() ? relationship.negated() : relationship)
                .filter(relationship -> operands.size() == 1 || relationship == ComparisonOperator.EQUAL)
                .flatMap(relationship -> anyRow(relationship, operands, rows))
                .map(condition -> ComparisonBinder.negatedIf(test.all(), condition))
                .orElseGet(() -> {
                    operands.forEach(
                            operand -> ComparisonBinder.requireRepeatable(operand, test.operator() + " ANY or ALL"));
                    Expression condition = new ComparisonBinder(scope).rows(test.operator(), left, rows::values);
                    return quantified(rows.input(), condition, test.all());
                });
    }

    private static Optional<Expression> anyRow(
            ComparisonOperator relationship, List<Expression> operands, UnprojectedQuery rows) {
        List<Expression> left = new ArrayList<>();
        List<NamedValue> right = new ArrayList<>();
        for (int index = 0; index < operands.size(); index++) {
            NamedValue field = rows.fields().get(index);
            Optional<SqlType> type = Coercion.comparisonType(operands.get(index).type(), field.type());
            if (type.isEmpty()) {
                return Optional.empty();
            }
            left.add(CallBuilder.operand(operands.get(index), type.get()));
            right.add(field.holding(CallBuilder.operand(field.value(), type.get())));
        }
        return Optional.of(new Condition.AnyRow(
                relationship,
                left,
                new UnprojectedQuery(rows.input(), right).computed().input()));
    }

    /** Whether a condition holds for any row, or for all: {@code true = ANY (conditions)}, or {@code false <> ALL}. */
    private static Expression quantified(Relation rows, Expression condition, boolean all) {
        Relation outcomes = new Relation.Project(rows, Map.of(new Column("holds", SqlType.BOOLEAN), condition));
        Expression sought = all ? Expression.Literal.FALSE : Expression.Literal.TRUE;
        return ComparisonBinder.negatedIf(
                all, new Condition.AnyRow(ComparisonOperator.EQUAL, List.of(sought), outcomes));
    }

    private static Expression test(Expression result) {
        if (!result.type().equals(SqlType.BOOLEAN)) {
            throw SqlState.WRONG_OBJECT_TYPE.error("op ANY/ALL (array) requires operator to yield boolean");
        }
        return result;
    }

    /** The array, with a cast unless its elements can stand for values of the type. */
    private static Expression withElements(Expression array, SqlType type) {
        if (type.element() != null) {
            throw SqlState.UNDEFINED_OBJECT.error("could not find array type for data type " + Types.baseName(type));
        }
        Column element = new Column("element", Types.elementOf(array.type()));
        return CallBuilder.operand(element, type).equals(element)
                ? array
                : CallBuilder.cast(array, type.array(), false);
    }
}

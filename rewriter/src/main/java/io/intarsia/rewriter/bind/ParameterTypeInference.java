package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.NestedQuery;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.StatementBody;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Gives each untyped parameter of a bound statement the type to which it is cast there, so that its argument is
 * converted once, before the statement runs. One that is never cast is text. One that is needed in two types, as the
 * operand of a BETWEEN may be, stays unknown and keeps its casts, like the quoted literal that it usually stands for.
 */
final class ParameterTypeInference {
    private final List<SqlType> given;
    private final Map<Integer, SqlType> wanted = new HashMap<>();

    private ParameterTypeInference(List<SqlType> given) {
        this.given = given;
    }

    static BoundStatement typed(BoundStatement statement) {
        if (statement.parameters().stream().noneMatch(ParameterTypeInference::isUnknown)) {
            return statement;
        }
        ParameterTypeInference parameters = new ParameterTypeInference(statement.parameters());
        parameters.mapUses(statement, parameters::note);
        return parameters.mapUses(statement, parameters::convert);
    }

    private static boolean isUnknown(SqlType type) {
        return Types.elementOf(type).kind() == SqlType.Kind.UNKNOWN;
    }

    private static SqlType asText(SqlType unknown) {
        return unknown.element() == null ? SqlType.TEXT : SqlType.TEXT.array();
    }

    private Expression note(Expression.Parameter parameter, Expression use) {
        SqlType type = use.equals(parameter) ? asText(parameter.type()) : use.type();
        // The fields of an interval type decide how its text is read.
        boolean readsFields = type.kind() == SqlType.Kind.INTERVAL && type.scale() != SqlType.ANY;
        wanted.merge(
                parameter.index(),
                readsFields ? parameter.type() : type.withoutModifiers(),
                (first, second) -> first.equals(second) ? first : parameter.type());
        return use;
    }

    private Expression convert(Expression.Parameter parameter, Expression use) {
        Expression typed = new Expression.Parameter(parameter.index(), type(parameter.index()));
        return use instanceof Expression.Cast cast ? CallBuilder.cast(typed, cast.type(), cast.explicit()) : typed;
    }

    private SqlType type(int index) {
        SqlType type = given.get(index);
        return isUnknown(type) ? wanted.getOrDefault(index, asText(type)) : type;
    }

    /** Replaces each use of an untyped parameter: the cast around it, or else the parameter itself. */
    private BoundStatement mapUses(
            BoundStatement statement, BiFunction<Expression.Parameter, Expression, Expression> replacement) {
        Uses uses = new Uses(replacement);
        return new BoundStatement(
                statement.definitions().stream()
                        .map(definition ->
                                new BoundStatement.Definition(definition.name(), uses.body(definition.body())))
                        .toList(),
                uses.body(statement.body()),
                IntStream.range(0, given.size()).mapToObj(this::type).toList(),
                statement.origins());
    }

    private record Uses(BiFunction<Expression.Parameter, Expression, Expression> replacement) {
        StatementBody body(StatementBody body) {
            return StatementBodies.map(body, this::relation, this::expression);
        }

        Relation relation(Relation relation) {
            return relation.map(this::relation, this::expression);
        }

        Expression expression(Expression node) {
            Expression operand = node instanceof Expression.Cast cast ? cast.operand() : node;
            if (operand instanceof Expression.Parameter parameter && isUnknown(parameter.type())) {
                return replacement.apply(parameter, node);
            }
            Expression result = node.map(this::expression);
            return node instanceof NestedQuery && result instanceof NestedQuery nested
                    ? nested.withQuery(relation(nested.query()))
                    : result;
        }
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Resolves an operator or a scalar function for bound operands: among the driver's own, or else at a site. */
final class OperatorResolver {
    private static final Map<String, ComparisonOperator> RELATIONSHIPS = Stream.of(ComparisonOperator.values())
            .filter(ComparisonOperator::strict)
            .collect(Collectors.toUnmodifiableMap(ComparisonOperator::symbol, relationship -> relationship));

    private final NameScope scope;

    OperatorResolver(NameScope scope) {
        this.scope = scope;
    }

    /** The comparison that the operator is, if it is one. */
    static Optional<ComparisonOperator> relationship(String operator) {
        return Optional.ofNullable(RELATIONSHIPS.get(operator));
    }

    Expression binary(String operator, Expression left, Expression right) {
        return relationship(operator)
                .flatMap(relationship -> CallBuilder.compare(relationship, left, right))
                .orElseGet(() -> call(operator, List.of(left, right)));
    }

    Expression call(String name, List<Expression> operands) {
        return CallBuilder.resolve(name, operands).orElseGet(() -> atSite(name, operands));
    }

    Expression atSite(String name, List<Expression> operands) {
        List<SqlType> types = TypeCoercions.types(operands);
        return CallBuilder.apply(
                scope.schema().siteFunction(name, types).orElseThrow(() -> CallBuilder.undefined(name, types)),
                operands);
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Calls;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relationship;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Resolves an operator or a scalar function for bound operands: among the driver's own, or else at a site. */
final class Operators {
    private static final Map<String, Relationship> RELATIONSHIPS = Stream.of(Relationship.values())
            .filter(Relationship::strict)
            .collect(Collectors.toUnmodifiableMap(Relationship::symbol, relationship -> relationship));

    private final Scope scope;

    Operators(Scope scope) {
        this.scope = scope;
    }

    /** The comparison that the operator is, if it is one. */
    static Optional<Relationship> relationship(String operator) {
        return Optional.ofNullable(RELATIONSHIPS.get(operator));
    }

    Expression binary(String operator, Expression left, Expression right) {
        return relationship(operator)
                .flatMap(relationship -> Calls.compare(relationship, left, right))
                .orElseGet(() -> call(operator, List.of(left, right)));
    }

    Expression call(String name, List<Expression> operands) {
        return Calls.resolve(name, operands).orElseGet(() -> atSite(name, operands));
    }

    Expression atSite(String name, List<Expression> operands) {
        List<SqlType> types = Typing.types(operands);
        return Calls.apply(
                scope.schema().siteFunction(name, types).orElseThrow(() -> Calls.undefined(name, types)), operands);
    }
}

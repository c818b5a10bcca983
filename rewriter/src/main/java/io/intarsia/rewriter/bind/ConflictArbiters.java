package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComputedKey;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.type.SqlType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The unique indexes whose violation an ON CONFLICT clause handles. */
record ConflictArbiters(List<UniqueKey> keys, List<ComputedKey> computed) {
    static ConflictArbiters of(Command.ConflictClause clause, TargetRow target, NameScope scope) {
        Table table = target.scan().table();
        if (clause.constraint() != null) {
            return new ConflictArbiters(List.of(constraint(table, clause.constraint())), List.of());
        }
        if (!clause.key().isEmpty()) {
            NameScope row = scope.seeing(List.of(target.range())).in(ClauseKind.WHERE);
            return infer(clause, target, row, ConflictArbiters::plain)
                    .or(() -> infer(clause, target, row, ConflictArbiters::withoutMoments)
                            .filter(found -> found.computed.size() == 1))
                    .orElseThrow(() -> SqlState.INVALID_COLUMN_REFERENCE.error("there is no unique constraint on \""
                            + table.name() + "\" matching the ON CONFLICT specification"));
        }
        if (!clause.assignments().isEmpty()) {
            throw SqlState.SYNTAX_ERROR.error(
                    "ON CONFLICT DO UPDATE requires inference specification or constraint name");
        }
        return new ConflictArbiters(table.keys(), table.computedKeys());
    }

    /** The indexes on exactly the clause's values, whose predicates say nothing that the clause's does not. */
    private static Optional<ConflictArbiters> infer(
            Command.ConflictClause clause, TargetRow target, NameScope scope, UnaryOperator<Expression> form) {
        Table table = target.scan().table();
        Map<Column, Expression> own = new HashMap<>();
        target.scan().outputs().forEach((column, source) -> own.put(column, source.value()));
        Set<Expression> values = scope.bind(clause.key()).stream()
                .map(value -> form.apply(Expressions.substitute(value, own)))
                .collect(Collectors.toSet());
        List<Expression> given = Expressions.conjuncts(
                form.apply(Expressions.substitute(scope.condition(clause.keyWhere(), ClauseKind.WHERE), own)));
        ConflictArbiters found = new ConflictArbiters(
                table.keys().stream()
                        .filter(key -> values.equals(
                                key.columns().stream().map(TableColumn::value).collect(Collectors.toSet())))
                        .toList(),
                table.computedKeys().stream()
                        .filter(key ->
                                values.equals(key.values().stream().map(form).collect(Collectors.toSet()))
                                        && given.containsAll(Expressions.conjuncts(form.apply(key.predicate()))))
                        .toList());
        return Optional.of(found).filter(any -> !found.keys.isEmpty() || !found.computed.isEmpty());
    }

    /** An index has its instants with their offsets, and a statement's depend on a time zone that is not known yet. */
    private static Expression withoutMoments(Expression value) {
        return plain(value) instanceof Expression.Cast cast
                        && cast.operand() instanceof Expression.Literal
                        && cast.type().kind() == SqlType.Kind.TIMESTAMPTZ
                ? new Expression.Literal(null, SqlType.TIMESTAMPTZ)
                : plain(value).map(ConflictArbiters::withoutMoments);
    }

    /** A site prints its index with the casts from varchar to text that a statement leaves out. */
    private static Expression plain(Expression value) {
        return value instanceof Expression.Cast cast
                        && cast.type().equals(SqlType.TEXT)
                        && cast.operand().type().kind() == SqlType.Kind.VARCHAR
                ? plain(cast.operand())
                : value.map(ConflictArbiters::plain);
    }

    private static UniqueKey constraint(Table table, String name) {
        if (table.checks().stream().anyMatch(check -> check.name().equals(name))
                || table.foreignKeys().stream().anyMatch(key -> key.name().equals(name))) {
            throw SqlState.WRONG_OBJECT_TYPE.error("constraint \"" + name + "\" in ON CONFLICT clause is not a key");
        }
        return table.keys().stream()
                .filter(key -> key.name().equals(name))
                .findFirst()
                .orElseThrow(() -> SqlState.UNDEFINED_OBJECT.error(
                        "constraint \"" + name + "\" for table \"" + table.name() + "\" does not exist"));
    }
}

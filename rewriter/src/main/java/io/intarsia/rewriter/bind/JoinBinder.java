package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Binds a join of two bound sides: its condition, and the columns that USING and NATURAL merge. */
final class JoinBinder {
    private JoinBinder() {}

    static FromBinder.From bind(FromItem.Joined join, FromBinder.From left, FromBinder.From right, NameScope scope) {
        List<RangeVariable> sides = RangeVariable.together(left.ranges(), right.ranges());
        List<NamedValue> leftFields = new ArrayList<>(RangeVariable.unqualifiedFields(left.ranges()));
        List<NamedValue> rightFields = new ArrayList<>(RangeVariable.unqualifiedFields(right.ranges()));
        List<NamedValue> fields = new ArrayList<>();
        List<Expression> conditions = new ArrayList<>();
        for (String name : join.natural() ? commonNames(leftFields, rightFields) : join.using()) {
            if (fields.stream().anyMatch(field -> field.name().equals(name))) {
                throw SqlState.DUPLICATE_COLUMN.error(
                        "column name \"" + name + "\" appears more than once in USING clause");
            }
            NamedValue first = take(leftFields, name, "left");
            NamedValue second = take(rightFields, name, "right");
            scope.analysis()
                    .resolution()
                    .ifPresent(resolution -> List.of(first, second).forEach(field -> resolution.read(null, field)));
            conditions.add(new OperatorResolver(scope).binary("=", first.value(), second.value()));
            fields.add(merged(join.type(), first, second));
        }
        conditions.add(scope.seeing(sides).condition(join.on(), ClauseKind.JOIN));
        fields.addAll(leftFields);
        fields.addAll(rightFields);
        List<RangeVariable> ranges = new ArrayList<>();
        if (join.alias() == null) {
            ranges.addAll(side(left, join.type(), FromItem.JoinType.RIGHT));
            ranges.addAll(side(right, join.type(), FromItem.JoinType.LEFT));
        }
        RangeVariable whole = new RangeVariable(null, fields).aliased(join.alias());
        if (join.alias() != null && !join.alias().columns().isEmpty()) {
            scope.analysis().resolution().ifPresent(resolution -> resolution.joinAliased(fields, whole.fields()));
        }
        ranges.add(whole);
        return new FromBinder.From(
                join(join.type(), left.relation(), right.relation(), Expressions.and(conditions)), ranges);
    }

    /** The named items of a side, whose rows may be missing in a FULL join and in one other type. */
    private static List<RangeVariable> side(
            FromBinder.From side, FromItem.JoinType type, FromItem.JoinType optionalIn) {
        List<RangeVariable> named = RangeVariable.marked(
                side.ranges().stream().filter(range -> range.name() != null).toList(),
                RangeVariable.Trait.QUALIFIED_ONLY);
        return type == optionalIn || type == FromItem.JoinType.FULL
                ? RangeVariable.marked(named, RangeVariable.Trait.OUTER_JOINED)
                : named;
    }

    private static Relation join(FromItem.JoinType type, Relation first, Relation second, Expression condition) {
        return switch (type) {
            case INNER -> new Join(Join.Kind.INNER, first, second, condition);
            case LEFT -> new Join(Join.Kind.LEFT, first, second, condition);
            case RIGHT -> new Join(Join.Kind.LEFT, second, first, condition);
            case FULL -> new Join(Join.Kind.FULL, first, second, condition);
        };
    }

    private static List<String> commonNames(List<NamedValue> left, List<NamedValue> right) {
        Set<String> names = right.stream().map(NamedValue::name).collect(Collectors.toSet());
        return left.stream().map(NamedValue::name).filter(names::contains).toList();
    }

    private static NamedValue take(List<NamedValue> fields, String name, String side) {
        List<NamedValue> found =
                fields.stream().filter(field -> field.name().equals(name)).toList();
        if (found.isEmpty()) {
            throw SqlState.UNDEFINED_COLUMN.error(
                    "column \"" + name + "\" specified in USING clause does not exist in " + side + " table");
        }
        if (found.size() > 1) {
            throw SqlState.AMBIGUOUS_COLUMN.error(
                    "common column name \"" + name + "\" appears more than once in " + side + " table");
        }
        fields.remove(found.get(0));
        return found.get(0);
    }

    private static NamedValue merged(FromItem.JoinType join, NamedValue left, NamedValue right) {
        SqlType type = TypeCoercions.commonType("JOIN/USING", List.of(left.value(), right.value()));
        NamedValue first = converted(left, type);
        NamedValue second = converted(right, type);
        return switch (join) {
            case INNER -> first.equals(left) || !second.equals(right) ? first : second;
            case LEFT -> first;
            case RIGHT -> second;
            case FULL ->
                new NamedValue(left.name(), new Expression.Coalesce(List.of(first.value(), second.value()), type));
        };
    }

    private static NamedValue converted(NamedValue field, SqlType type) {
        return field.type().equals(type)
                ? field
                : new NamedValue(field.name(), CallBuilder.cast(field.value(), type, false));
    }
}

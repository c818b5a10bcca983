package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Calls;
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

    static FromBinder.From bind(FromItem.Joined join, FromBinder.From left, FromBinder.From right, Scope scope) {
        List<Range> sides = Range.together(left.ranges(), right.ranges());
        List<Field> leftFields = new ArrayList<>(Range.unqualifiedFields(left.ranges()));
        List<Field> rightFields = new ArrayList<>(Range.unqualifiedFields(right.ranges()));
        List<Field> fields = new ArrayList<>();
        List<Expression> conditions = new ArrayList<>();
        for (String name : join.natural() ? commonNames(leftFields, rightFields) : join.using()) {
            if (fields.stream().anyMatch(field -> field.name().equals(name))) {
                throw SqlState.DUPLICATE_COLUMN.error(
                        "column name \"" + name + "\" appears more than once in USING clause");
            }
            Field first = take(leftFields, name, "left");
            Field second = take(rightFields, name, "right");
            scope.analysis()
                    .resolution()
                    .ifPresent(resolution -> List.of(first, second).forEach(field -> resolution.read(null, field)));
            conditions.add(new Operators(scope).binary("=", first.value(), second.value()));
            fields.add(merged(join.type(), first, second));
        }
        conditions.add(scope.seeing(sides).condition(join.on(), Clause.JOIN));
        fields.addAll(leftFields);
        fields.addAll(rightFields);
        List<Range> ranges = new ArrayList<>();
        if (join.alias() == null) {
            ranges.addAll(side(left, join.type(), FromItem.JoinType.RIGHT));
            ranges.addAll(side(right, join.type(), FromItem.JoinType.LEFT));
        }
        Range whole = new Range(null, fields).aliased(join.alias());
        if (join.alias() != null && !join.alias().columns().isEmpty()) {
            scope.analysis().resolution().ifPresent(resolution -> resolution.joinAliased(fields, whole.fields()));
        }
        ranges.add(whole);
        return new FromBinder.From(
                join(join.type(), left.relation(), right.relation(), Expressions.and(conditions)), ranges);
    }

    /** The named items of a side, whose rows may be missing in a FULL join and in one other type. */
    private static List<Range> side(FromBinder.From side, FromItem.JoinType type, FromItem.JoinType optionalIn) {
        List<Range> named = Range.marked(
                side.ranges().stream().filter(range -> range.name() != null).toList(), Range.Trait.QUALIFIED_ONLY);
        return type == optionalIn || type == FromItem.JoinType.FULL
                ? Range.marked(named, Range.Trait.OUTER_JOINED)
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

    private static List<String> commonNames(List<Field> left, List<Field> right) {
        Set<String> names = right.stream().map(Field::name).collect(Collectors.toSet());
        return left.stream().map(Field::name).filter(names::contains).toList();
    }

    private static Field take(List<Field> fields, String name, String side) {
        List<Field> found =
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

    private static Field merged(FromItem.JoinType join, Field left, Field right) {
        SqlType type = Typing.commonType("JOIN/USING", List.of(left.value(), right.value()));
        Field first = converted(left, type);
        Field second = converted(right, type);
        return switch (join) {
            case INNER -> first.equals(left) || !second.equals(right) ? first : second;
            case LEFT -> first;
            case RIGHT -> second;
            case FULL -> new Field(left.name(), new Expression.Coalesce(List.of(first.value(), second.value()), type));
        };
    }

    private static Field converted(Field field, SqlType type) {
        return field.type().equals(type) ? field : new Field(field.name(), Calls.cast(field.value(), type, false));
    }
}

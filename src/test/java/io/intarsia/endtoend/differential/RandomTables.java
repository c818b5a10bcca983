package io.intarsia.endtoend.differential;

import java.util.Collections;
import java.util.List;

/** Draws a FROM clause. */
final class RandomTables {
    private final Draft draft;
    private final Dice dice;
    private final List<Field> outer;
    private final int depth;

    /** An item of FROM, or a WITH query, and its columns. */
    record Source(String sql, List<Field> fields) {}

    RandomTables(Draft draft, List<Field> outer, int depth) {
        this.draft = draft;
        this.dice = draft.dice();
        this.outer = outer;
        this.depth = depth;
    }

    Source from(List<Source> named) {
        Source from = item(named);
        for (int joins = dice.pick(List.of(0, 0, 1, 1, outer.isEmpty() ? 2 : 0)); joins > 0; joins--) {
            from = depth > 0 && dice.oneIn(8) ? lateral(from) : join(from, dice.oneIn(8) ? nested(named) : item(named));
        }
        return from;
    }

    Source table(Subject table) {
        return aliased(table.toString(), table.columns());
    }

    /** Two whole numbers to join by, favouring keys and the columns that refer to them. */
    String equality(List<Field> left, List<Field> right) {
        return joinColumn(left) + " = " + joinColumn(right);
    }

    private Source item(List<Source> named) {
        if (!named.isEmpty() && !dice.oneIn(3)) {
            Source query = dice.pick(named);
            return aliased(query.sql(), query.fields());
        }
        return switch (dice.below(14)) {
            case 9 -> fragment();
            case 10 -> generated();
            case 11, 12, 13 -> depth > 0 ? subquery("", outer) : table(Subject.any(dice));
            default -> table(Subject.any(dice));
        };
    }

    private Source fragment() {
        if (draft.layout().fragments().isEmpty()) {
            return generated();
        }
        RandomLayout.Fragment fragment = dice.pick(draft.layout().fragments());
        return aliased(fragment.name() + dice.maybe(2, () -> "@" + dice.pick(fragment.sites())), fragment.columns());
    }

    private Source generated() {
        String alias = draft.alias();
        String rows = dice.either(
                () -> "generate_series(1, " + Kind.WHOLE.literal(dice) + ")",
                () -> "(values " + dice.list(3, () -> "(" + draft.given(Kind.WHOLE) + ")") + ")",
                () -> "unnest(array[2, null, 2, " + Kind.WHOLE.literal(dice) + "])");
        return new Source(rows + " " + alias + " (n)", List.of(new Field(alias + ".n", Kind.WHOLE)));
    }

    private Source subquery(String prefix, List<Field> visible) {
        List<Kind> kinds = RandomQueries.joinableKinds(dice);
        return aliased(
                prefix + "(" + new RandomQueries(draft, visible, depth - 1).query(kinds) + ")", Field.numbered(kinds));
    }

    private Source lateral(Source left) {
        Source right = subquery("lateral ", Field.both(outer, left.fields()));
        return new Source(
                left.sql() + dice.pick(" join ", " left join ") + right.sql() + " on true",
                Field.both(left.fields(), right.fields()));
    }

    private Source nested(List<Source> named) {
        Source join = join(item(named), item(named));
        return new Source("(" + join.sql() + ")", join.fields());
    }

    private Source join(Source left, Source right) {
        List<Field> fields = Field.both(left.fields(), right.fields());
        RandomExpressions expressions = new RandomExpressions(draft, fields, 0);
        String type = dice.pick(" join ", " join ", " left join ", " left join ", " right join ", " full join ");
        List<String> shared =
                uniqueNames(left).stream().filter(uniqueNames(right)::contains).toList();
        if (!shared.isEmpty() && dice.oneIn(4)) {
            return new Source(left.sql() + type + right.sql() + " using (" + dice.pick(shared) + ")", fields);
        }
        String on = !type.contains("full") && dice.oneIn(8)
                ? expressions.condition()
                : equality(left.fields(), right.fields()) + dice.maybe(3, () -> " and " + expressions.condition());
        return new Source(left.sql() + type + right.sql() + " on " + on, fields);
    }

    private static List<String> uniqueNames(Source source) {
        List<String> names = source.fields().stream()
                .filter(field -> field.kind() == Kind.WHOLE)
                .map(field -> field.sql().substring(field.sql().indexOf('.') + 1))
                .toList();
        return names.stream()
                .filter(name -> Collections.frequency(names, name) == 1)
                .toList();
    }

    private String joinColumn(List<Field> fields) {
        List<Field> keys = fields.stream()
                .filter(field -> field.sql().matches(".*\\.(id|shop|item)"))
                .toList();
        return new RandomExpressions(draft, keys.isEmpty() || dice.oneIn(5) ? fields : keys, 0).leaf(Kind.WHOLE);
    }

    private Source aliased(String sql, List<Field> columns) {
        String alias = draft.alias();
        return new Source(sql + " " + alias, Field.qualified(alias, columns));
    }
}

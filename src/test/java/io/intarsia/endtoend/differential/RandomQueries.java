package io.intarsia.endtoend.differential;

import io.intarsia.endtoend.differential.RandomTables.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws queries that have only one right answer: wherever order matters, it is by all columns. */
final class RandomQueries {
    private final Draft draft;
    private final Dice dice;
    private final List<Field> outer;
    private final int depth;
    private final List<Source> named = new ArrayList<>();

    /** Queries that may refer to the outer fields, and have subqueries to the given depth. */
    RandomQueries(Draft draft, List<Field> outer, int depth) {
        this.draft = draft;
        this.dice = draft.dice();
        this.outer = outer;
        this.depth = depth;
    }

    static Draft.Drawn statement(Dice dice, RandomLayout layout) {
        Draft draft = new Draft(dice, layout);
        RandomQueries queries = new RandomQueries(draft, List.of(), dice.pick(List.of(0, 1, 1, 2)));
        return draft.finish(dice.oneIn(8) ? queries.report() : queries.query(dice.several(4, () -> Kind.any(dice))));
    }

    /** The kinds of a few columns, of which the first is a whole number. */
    static List<Kind> joinableKinds(Dice dice) {
        return Stream.concat(Stream.of(Kind.WHOLE), dice.several(2, () -> Kind.any(dice)).stream())
                .toList();
    }

    /** A query with columns c1, c2 and so on of these kinds. */
    String query(List<Kind> kinds) {
        String with = depth > 0 ? dice.maybe(8, this::with) : "";
        if (dice.oneIn(12)) {
            return with
                    + plain("distinct on (1) ", kinds)
                    + order(IntStream.rangeClosed(1, kinds.size()).boxed().toList());
        }
        String body = select(kinds)
                + dice.maybe(
                        7,
                        () -> dice.pick(" union ", " intersect ", " except ")
                                + dice.maybe(2, () -> "all ")
                                + select(kinds));
        return with + body + dice.maybe(3, () -> ending(kinds.size()));
    }

    /** A query with one column and at most one row. */
    String scalar(Kind kind) {
        if (dice.oneIn(3)) {
            return plain("", List.of(kind)) + order(List.of(1)) + " limit 1";
        }
        Source from = from();
        return "select " + aggregate(Templates.aggregates(kind), from.fields()) + rows(from);
    }

    private String with() {
        String name = draft.alias();
        if (dice.oneIn(3)) {
            Source seed = tables().table(Subject.any(dice));
            Source step = tables().table(Subject.any(dice));
            List<Field> columns = Field.numbered(List.of(Kind.WHOLE, Kind.WHOLE));
            named.add(new Source(name, columns));
            return "with recursive %s (c1, c2) as (select %s::bigint, 0%s union %sselect %s, c2 + 1 from %1$s join %s on %s where c2 < 2) "
                    .formatted(
                            name,
                            flat(seed.fields()).leaf(Kind.WHOLE),
                            rows(seed),
                            dice.maybe(2, () -> "all "),
                            flat(step.fields()).leaf(Kind.WHOLE),
                            step.sql(),
                            tables().equality(columns.subList(0, 1), step.fields()));
        }
        List<Kind> kinds = joinableKinds(dice);
        String query = new RandomQueries(draft, outer, depth - 1).query(kinds);
        named.add(new Source(name, Field.numbered(kinds)));
        return "with " + name + " as " + dice.maybe(4, () -> "materialized ") + "(" + query + ") ";
    }

    private String select(List<Kind> kinds) {
        return dice.either(
                () -> plain("", kinds),
                () -> plain("", kinds),
                () -> plain("", kinds),
                () -> plain("distinct ", kinds),
                () -> grouped(kinds),
                () -> grouped(kinds),
                () -> windowed(kinds));
    }

    private String plain(String quantifier, List<Kind> kinds) {
        Source from = from();
        RandomExpressions expressions =
                new RandomExpressions(draft, dice.oneIn(4) ? Field.both(from.fields(), outer) : from.fields(), depth);
        return "select " + quantifier + targets(kinds, expressions::value) + rows(from);
    }

    private String grouped(List<Kind> kinds) {
        Source from = from();
        List<Field> keys = keys(from);
        Function<Kind, String> aggregate = kind -> aggregate(Templates.aggregates(kind), from.fields());
        String targets = targets(kinds, kind -> {
            List<Field> available = Field.both(keys, List.of(new Field(aggregate.apply(kind), kind)));
            return flat(available).value(kind);
        });
        return "select " + targets + rows(from) + groupBy(keys)
                + dice.maybe(
                        4,
                        () -> " having "
                                + flat(Field.both(List.of(new Field(aggregate.apply(Kind.WHOLE), Kind.WHOLE)), keys))
                                        .condition());
    }

    /** A grouped query for the top level, whose aggregates are shown to the last digit. */
    private String report() {
        Source from = from();
        List<Field> keys = keys(from);
        String shownKeys = keys.isEmpty() ? "" : Field.list(keys) + ", grouping(" + Field.list(keys) + "), ";
        return "select " + shownKeys + dice.list(3, () -> aggregate(Templates.shownAggregates(), from.fields()))
                + rows(from) + groupBy(keys);
    }

    private List<Field> keys(Source from) {
        if (dice.oneIn(4)) {
            return List.of();
        }
        return dice.several(2, () -> dice.pick(from.fields())).stream()
                .distinct()
                .map(key -> key.kind() == Kind.WHOLE && dice.oneIn(5)
                        ? new Field("(" + key.sql() + " / 3)", Kind.WHOLE)
                        : key)
                .toList();
    }

    private String groupBy(List<Field> keys) {
        if (keys.isEmpty()) {
            return "";
        }
        String list = Field.list(keys);
        return " group by "
                + (dice.oneIn(4)
                        ? dice.pick("rollup (" + list + ")", "cube (" + list + ")", "grouping sets (" + list + ", ())")
                        : list);
    }

    /** The arguments are the query's own fields; with outer ones alone, the aggregate would belong to the outer query. */
    private String aggregate(List<String> templates, List<Field> fields) {
        Map<String, String> arguments = new HashMap<>();
        String call = Templates.HOLE
                .matcher(dice.pick(templates))
                .replaceAll(hole -> Matcher.quoteReplacement(arguments.computeIfAbsent(
                        hole.group(), kind -> flat(fields).value(Kind.valueOf(kind)))));
        return call + dice.maybe(6, () -> " filter (where " + flat(fields).condition() + ")");
    }

    private String windowed(List<Kind> kinds) {
        Source from = from();
        RandomExpressions expressions = flat(from.fields());
        boolean total = dice.oneIn(2);
        String window =
                dice.maybe(2, () -> "partition by " + dice.pick(from.fields()).sql() + " ")
                        + "order by " + expressions.leaf(Kind.WHOLE) + direction()
                        + (total ? ", " + Field.list(from.fields()) : "")
                        + dice.maybe(2, () -> frame(total));
        String targets = targets(
                kinds,
                kind -> dice.oneIn(3)
                        ? expressions.leaf(kind)
                        : windowCall(kind, expressions.leaf(kind), total) + " over w");
        return "select " + targets + rows(from) + " window w as (" + window + ")";
    }

    /** Only a total order, in which peers are alike, gives rows a position. */
    private String frame(boolean total) {
        return " " + dice.pick("groups", total ? "rows" : "range") + " between "
                + dice.pick("unbounded preceding", "2 preceding", "current row")
                + " and " + dice.pick("current row", "1 following", "unbounded following")
                + dice.maybe(4, () -> " exclude " + dice.pick("current row", "group", "ties"));
    }

    private String windowCall(Kind kind, String argument, boolean total) {
        List<String> calls = new ArrayList<>(kind == Kind.TRUTH ? List.of("bool_or($)") : List.of("max($)", "min($)"));
        if (kind == Kind.WHOLE) {
            calls.addAll(total ? List.of("row_number()", "ntile(3)") : List.of("rank()", "dense_rank()"));
            calls.addAll(List.of("count($)", "sum($ % 1000)"));
        } else if (kind == Kind.DECIMAL) {
            calls.add("sum($)");
        }
        if (total) {
            calls.addAll(List.of("lag($)", "lead($, 2)", "first_value($)", "last_value($)", "nth_value($, 2)"));
        }
        return dice.pick(calls).replace("$", argument);
    }

    /** FROM and WHERE. A subquery is mostly correlated, and mostly by an equality. */
    private String rows(Source from) {
        List<String> conditions = new ArrayList<>();
        if (!outer.isEmpty() && dice.oneIn(2)) {
            conditions.add(tables().equality(from.fields(), outer));
        }
        if (dice.oneIn(2)) {
            conditions.add(new RandomExpressions(
                            draft, dice.oneIn(2) ? Field.both(from.fields(), outer) : from.fields(), depth)
                    .condition());
        }
        return " from " + from.sql() + (conditions.isEmpty() ? "" : " where " + String.join(" and ", conditions));
    }

    private String ending(int width) {
        int first = dice.below(width);
        return order(IntStream.range(0, width)
                        .mapToObj(i -> 1 + (first + i) % width)
                        .toList())
                + dice.maybe(
                        2,
                        () -> dice.pick(
                                " limit 1", " limit 3", " limit 7", " limit 0", " fetch first 2 rows with ties"))
                + dice.maybe(4, () -> " offset " + dice.pick("1", "4"));
    }

    private String order(List<Integer> positions) {
        return " order by "
                + positions.stream().map(position -> position + direction()).collect(Collectors.joining(", "));
    }

    private String direction() {
        return dice.pick("", "", " desc", " nulls first", " desc nulls last");
    }

    private static String targets(List<Kind> kinds, Function<Kind, String> generator) {
        return Field.numbered(kinds).stream()
                .map(column -> generator.apply(column.kind()) + " as " + column.sql())
                .collect(Collectors.joining(", "));
    }

    private Source from() {
        return tables().from(named);
    }

    private RandomTables tables() {
        return new RandomTables(draft, outer, depth);
    }

    private RandomExpressions flat(List<Field> fields) {
        return new RandomExpressions(draft, fields, 0);
    }
}

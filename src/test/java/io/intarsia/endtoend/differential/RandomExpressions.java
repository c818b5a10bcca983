package io.intarsia.endtoend.differential;

import java.util.List;
import java.util.regex.Matcher;

/**
 * Draws expressions over some fields. None can fail, since whether a failing one is reached depends on the plan, even in
 * PostgreSQL.
 */
final class RandomExpressions {
    private final Draft draft;
    private final Dice dice;
    private final List<Field> fields;
    private final int subqueryDepth;

    RandomExpressions(Draft draft, List<Field> fields, int subqueryDepth) {
        this.draft = draft;
        this.dice = draft.dice();
        this.fields = fields;
        this.subqueryDepth = subqueryDepth;
    }

    String value(Kind kind) {
        return value(kind, dice.below(3));
    }

    String condition() {
        return condition(dice.below(3));
    }

    /** A field of the kind, if there is one. */
    String leaf(Kind kind) {
        List<Field> fitting =
                fields.stream().filter(field -> field.kind() == kind).toList();
        return fitting.isEmpty() ? kind.constant(dice) : dice.pick(fitting).sql();
    }

    private String value(Kind kind, int depth) {
        if (depth == 0) {
            return !dice.oneIn(8) ? leaf(kind) : dice.oneIn(6) ? "null::" + kind.type() : kind.constant(dice);
        }
        if (subqueryDepth > 0 && dice.oneIn(8)) {
            return "(" + queries().scalar(kind) + ")";
        }
        if (kind == Kind.TRUTH && dice.oneIn(2)) {
            return "(" + condition(depth - 1) + ")";
        }
        return fill(dice.pick(dice.oneIn(3) ? Templates.GENERAL : Templates.of(kind)), kind, depth - 1);
    }

    private String condition(int depth) {
        if (depth == 0) {
            return subqueryDepth > 0 && dice.oneIn(4) ? aboutSubquery() : comparison();
        }
        return dice.either(
                () -> condition(depth - 1) + " and " + condition(depth - 1),
                () -> "(" + condition(depth - 1) + " or " + condition(depth - 1) + ")",
                () -> "not (" + condition(depth - 1) + ")",
                () -> fill(dice.pick(Templates.CONDITIONS), someKind(), depth - 1));
    }

    /** The kind of condition by which fragments are pruned. */
    private String comparison() {
        Kind kind = someKind();
        String left = leaf(kind);
        return dice.either(
                () -> left + " = " + draft.given(kind),
                () -> left + operator() + draft.given(kind),
                () -> draft.given(kind) + operator() + left,
                () -> left + operator() + (kind == Kind.WHOLE ? draft.given(Kind.DECIMAL) : leaf(kind)),
                () -> left + not() + " in (" + dice.list(dice.oneIn(10) ? 60 : 4, () -> draft.given(kind))
                        + dice.maybe(5, () -> kind == Kind.WHOLE && dice.oneIn(2) ? ", 2147483649" : ", null") + ")",
                () -> left + not() + " between " + draft.given(kind) + " and " + draft.given(kind),
                () -> left + " is" + not() + " null");
    }

    private String aboutSubquery() {
        Kind kind = someKind();
        return dice.either(
                () -> dice.maybe(2, () -> "not ") + "exists (" + queries().query(List.of(kind)) + ")",
                () -> leaf(kind) + not() + " in (" + queries().query(List.of(kind)) + ")",
                () -> leaf(kind) + operator() + dice.pick("any", "all") + " ("
                        + queries().query(List.of(kind)) + ")",
                () -> leaf(kind) + operator() + "(" + queries().scalar(kind) + ")",
                () -> "(" + leaf(kind) + ", " + leaf(Kind.WHOLE) + ")" + not() + " in ("
                        + queries().query(List.of(kind, Kind.WHOLE)) + ")");
    }

    private String fill(String template, Kind same, int depth) {
        return Templates.HOLE
                .matcher(template)
                .replaceAll(hole -> Matcher.quoteReplacement(
                        switch (hole.group(1)) {
                            case "SAME" -> value(same, depth);
                            case "IF" -> condition(depth);
                            case "IS" -> operator().strip();
                            default -> value(Kind.valueOf(hole.group(1)), depth);
                        }));
    }

    private RandomQueries queries() {
        return new RandomQueries(draft, fields, subqueryDepth - 1);
    }

    private Kind someKind() {
        return fields.isEmpty() ? Kind.WHOLE : dice.pick(fields).kind();
    }

    private String operator() {
        return dice.pick(" = ", " < ", " <= ", " > ", " >= ", " <> ");
    }

    private String not() {
        return dice.maybe(3, () -> " not");
    }
}

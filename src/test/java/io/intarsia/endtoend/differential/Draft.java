package io.intarsia.endtoend.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A statement in the making: its dice, its aliases and its parameters. */
final class Draft {
    private static final Pattern PARAMETER = Pattern.compile("\\{(\\d+)}");

    private final Dice dice;
    private final RandomLayout layout;
    private final boolean prepared;
    private final List<Object> values = new ArrayList<>();
    private int aliases;

    /** A finished statement. */
    record Drawn(String sql, List<Object> parameters) {
        /** The reference has a view for each fragment, and no sites. */
        String referenceSql() {
            return sql.replaceAll("@[a-z]\\b", "");
        }

        @Override
        public String toString() {
            return parameters.isEmpty() ? sql : sql + " with " + parameters;
        }
    }

    Draft(Dice dice, RandomLayout layout) {
        this.dice = dice;
        this.layout = layout;
        this.prepared = dice.oneIn(3);
    }

    Dice dice() {
        return dice;
    }

    RandomLayout layout() {
        return layout;
    }

    String alias() {
        return "t" + ++aliases;
    }

    /** A literal or a parameter, for a place that tells its type. */
    String given(Kind kind) {
        if (!prepared || dice.oneIn(4)) {
            return kind.literal(dice);
        }
        values.add(kind.value(dice));
        return "{" + (values.size() - 1) + "}";
    }

    Drawn finish(String text) {
        List<Object> parameters = PARAMETER
                .matcher(text)
                .results()
                .map(mark -> values.get(Integer.parseInt(mark.group(1))))
                .toList();
        return new Drawn(PARAMETER.matcher(text).replaceAll("?"), parameters);
    }
}

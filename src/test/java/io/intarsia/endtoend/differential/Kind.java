package io.intarsia.endtoend.differential;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.Function;

/**
 * The types of drawn values. Values of a kind that are equal also look alike (every decimal has two places, every float is a
 * sum of quarters), so it does not matter which of them stands for a group.
 */
enum Kind {
    WHOLE("integer", Integer::valueOf, "1", "0", "2", "3", "4", "5", "7", "9", "10", "11", "15", "20", "-1", "-3"),
    TEXT(
            "text",
            text -> text,
            "a",
            "b",
            "ab",
            "",
            "B",
            "a ",
            "north",
            "south",
            "o'k",
            "50%",
            "a_b",
            "é",
            "Ａ",
            "😀",
            "\\"),
    DECIMAL("numeric(8,2)", BigDecimal::new, "1.00", "0.00", "2.50", "-2.50", "0.05", "9.99", "10.00", "1234.56"),
    TRUTH("boolean", Boolean::valueOf, "true", "false"),
    DAY(
            "date",
            LocalDate::parse,
            "2020-01-01",
            "2019-12-31",
            "2020-02-29",
            "2021-01-31",
            "2021-01-03",
            "1969-07-20",
            "1582-10-10"),
    MOMENT(
            "timestamp",
            LocalDateTime::parse,
            "2020-01-01T00:00:00",
            "2020-02-29T23:59:59.999999",
            "1969-12-31T12:30:00.5",
            "2021-03-28T02:30:00"),
    FLOAT("float8", Double::valueOf, "1", "0", "0.25", "2.5", "-1.5", "3.5", "1e6"),
    CODE("char(3)", text -> text, "a", "ab", "abc", "", "B");

    private final String type;

    @SuppressWarnings("ImmutableEnumChecker") // The function has no state.
    private final Function<String, Object> parser;

    @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
    private final List<String> samples;

    Kind(String type, Function<String, Object> parser, String... samples) {
        this.type = type;
        this.parser = parser;
        this.samples = List.of(samples);
    }

    /** Favours the kinds that have the most operations. */
    static Kind any(Dice dice) {
        return dice.pick(List.of(
                WHOLE, WHOLE, WHOLE, WHOLE, TEXT, TEXT, TEXT, DECIMAL, DECIMAL, TRUTH, DAY, MOMENT, FLOAT, CODE));
    }

    String type() {
        return type;
    }

    /** A literal that has this type wherever it stands. */
    String constant(Dice dice) {
        String literal = literal(dice);
        return this == WHOLE || this == DECIMAL || this == TRUTH ? literal : literal + "::" + type;
    }

    /** A literal that has this type where it meets a value of it. */
    String literal(Dice dice) {
        String sample = dice.pick(samples);
        if (this == WHOLE || this == DECIMAL || this == TRUTH) {
            return sample.startsWith("-") ? "(" + sample + ")" : sample;
        }
        return "'" + sample.replace("'", "''") + "'";
    }

    Object value(Dice dice) {
        return parser.apply(dice.pick(samples));
    }
}

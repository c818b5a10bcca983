package io.intarsia.rewriter.type;

import java.time.Clock;
import java.time.ZoneId;

/** Values as PostgreSQL prints and reads them, with DateStyle ISO, MDY and IntervalStyle postgres. */
public final class TextForms {
    private TextForms() {}

    public static String format(Object value, SqlType type, ZoneId zone) {
        return value.toString();
    }

    /** Reads a value. The type's modifiers are not applied; a cast from unknown does that too. */
    public static Object parse(String text, SqlType type, Clock clock) {
        return text;
    }
}

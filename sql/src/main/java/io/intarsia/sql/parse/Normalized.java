package io.intarsia.sql.parse;

import io.intarsia.sql.type.Argument;
import java.util.List;

/**
 * A statement with its literals lifted out, so that statements which differ only in them share a plan. The text and the
 * types of all arguments make the key of that plan.
 *
 * @param text what to parse, with {@code $n} for each lifted literal
 * @param literals their values, which come after those of the {@code ?} parameters
 */
public record Normalized(String text, List<Argument> literals) {
    /** Normalizes the text of a plain statement, in which {@code ?} is part of an operator and never a parameter. */
    public static Normalized of(String sql) {
        return new Normalizer(Script.escapeQuestionMarks(sql), 0).normalize();
    }

    /** Normalizes the text of a prepared statement. */
    public static Normalized ofPrepared(String sql) {
        return new Normalizer(sql, Script.parameterCount(sql)).normalize();
    }
}

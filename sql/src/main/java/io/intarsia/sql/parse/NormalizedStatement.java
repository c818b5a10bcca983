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
public record NormalizedStatement(String text, List<Argument> literals) {
    /** Normalizes the text of a plain statement, in which {@code ?} is part of an operator and never a parameter. */
    public static NormalizedStatement of(String sql) {
        return new Normalizer(SqlScript.escapeQuestionMarks(sql), 0).normalize();
    }

    /** Normalizes the text of a prepared statement. */
    public static NormalizedStatement ofPrepared(String sql) {
        return new Normalizer(sql, SqlScript.parameterCount(sql)).normalize();
    }
}

package io.intarsia.federation.session;

import io.intarsia.sql.parse.NormalizedStatement;
import io.intarsia.sql.parse.SqlScript;
import io.intarsia.sql.parse.StatementKind;
import java.util.ArrayList;
import java.util.List;

/** The SQL that an application gave, cut into statements and normalized, but not parsed.  Threads may share it. */
public final class RequestText {
    /**
     * One statement.
     *
     * @param firstParameter the index of its first {@code ?} among those of the whole text
     */
    record Part(
            String sql,
            StatementKind kind,
            boolean prepared,
            NormalizedStatement normalized,
            int firstParameter,
            int parameterCount,
            PlanCache.Recent recent) {
        static Part of(String sql, boolean prepared, int firstParameter) {
            return prepared
                    ? new Part(
                            sql,
                            StatementKind.of(sql),
                            true,
                            NormalizedStatement.ofPrepared(sql),
                            firstParameter,
                            SqlScript.parameterCount(sql),
                            new PlanCache.Recent())
                    : new Part(
                            sql,
                            StatementKind.of(sql),
                            false,
                            NormalizedStatement.of(sql),
                            0,
                            0,
                            new PlanCache.Recent());
        }

        /** Whether it is for the plan cache, which parses a text only when it has no plan for it. */
        boolean isPlanned() {
            return kind == StatementKind.QUERY || kind == StatementKind.WRITE || kind == StatementKind.INVALID;
        }

        /** Its first word, for messages. */
        String verb() {
            return SqlScript.verb(sql);
        }

        /** The statement for the parser, with its literals in place. */
        String unlifted() {
            return prepared ? sql : SqlScript.escapeQuestionMarks(sql);
        }
    }

    private final String sql;
    private final List<Part> parts;
    private final int parameterCount;

    private RequestText(String sql, boolean prepared) {
        this.sql = sql;
        this.parts = sql.indexOf(';') < 0 ? List.of(Part.of(sql, prepared, 0)) : split(sql, prepared);
        Part last = parts.get(parts.size() - 1);
        this.parameterCount = last.firstParameter + last.parameterCount;
    }

    /** Text in which a question mark is never a parameter. */
    public static RequestText plain(String sql) {
        return new RequestText(sql, false);
    }

    static RequestText prepared(String sql) {
        return new RequestText(sql, true);
    }

    public int parameterCount() {
        return parameterCount;
    }

    /** Never empty: a text without statements has one part, of the kind EMPTY. */
    List<Part> parts() {
        return parts;
    }

    /** How many characters come before a statement. */
    int offsetOf(Part part) {
        return sql.codePointCount(0, Math.max(sql.indexOf(part.sql), 0));
    }

    @Override
    public String toString() {
        return sql;
    }

    private static List<Part> split(String sql, boolean prepared) {
        List<Part> parts = new ArrayList<>();
        int parameters = 0;
        for (String statement : SqlScript.split(sql)) {
            Part part = Part.of(statement, prepared, parameters);
            parts.add(part);
            parameters += part.parameterCount;
        }
        return parts.isEmpty() ? List.of(Part.of("", prepared, 0)) : parts;
    }
}

package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SequenceClauses;
import io.intarsia.sql.syntax.TypeName;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the options of a sequence or an identity. */
final class SequenceClauseParser {
    private final Set<String> written = new HashSet<>();
    private final Map<String, Long> numbers = new HashMap<>();
    private Optional<TypeName> type = Optional.empty();
    private boolean cycle;
    private Optional<QualifiedName> owner = Optional.empty();

    private SequenceClauseParser() {}

    /** Takes as many options as come next. In ALTER COLUMN each but RESTART follows a SET. */
    static SequenceClauses read(TokenCursor tokens) {
        SequenceClauseParser clauses = new SequenceClauseParser();
        for (String option = clauses.readOption(tokens); !option.isEmpty(); option = clauses.readOption(tokens)) {
            if (!clauses.written.add(option)) {
                throw tokens.malformed("conflicting or redundant options: " + option);
            }
        }
        return new SequenceClauses(
                Set.copyOf(clauses.written), Map.copyOf(clauses.numbers), clauses.type, clauses.cycle, clauses.owner);
    }

    private String readOption(TokenCursor tokens) {
        tokens.accept("set");
        boolean negated = tokens.accept("no");
        String option = tokens.peek().kind() == Token.Kind.WORD ? tokens.peek().text() : "";
        if (tokens.accept("cycle")) {
            cycle = !negated;
        } else if (negated) {
            tokens.expect(option.equals("minvalue") ? option : "maxvalue");
        } else if (tokens.accept("as")) {
            type = Optional.of(tokens.typeName());
        } else if (tokens.accept("owned", "by")) {
            QualifiedName column = tokens.qualifiedName();
            if (column.qualifier() == null && !column.name().equals("none")) {
                throw tokens.malformed("OWNED BY takes table.column or NONE");
            }
            owner = Optional.of(column).filter(any -> column.qualifier() != null);
        } else if (tokens.accept("restart")) {
            if (tokens.accept("with") || tokens.peek().kind() == Token.Kind.NUMBER || tokens.at("-")) {
                numbers.put(option, tokens.integer());
            }
        } else if (Stream.of("start", "increment", "minvalue", "maxvalue", "cache")
                .anyMatch(tokens::accept)) {
            tokens.accept(option.equals("start") ? "with" : "by");
            numbers.put(option, tokens.integer());
        } else {
            return "";
        }
        return option;
    }
}

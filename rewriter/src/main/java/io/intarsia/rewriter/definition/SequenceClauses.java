package io.intarsia.rewriter.definition;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.rewriter.syntax.QualifiedName;
import io.intarsia.rewriter.syntax.Token;
import io.intarsia.rewriter.syntax.Tokens;
import io.intarsia.rewriter.syntax.TypeName;
import io.intarsia.rewriter.type.SqlType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options written for a sequence or an identity. Those that are not written keep their value. */
public final class SequenceClauses {
    /** No option at all. */
    public static final SequenceClauses NONE = new SequenceClauses();

    private final Set<String> written = new HashSet<>();
    private final Map<String, Long> numbers = new HashMap<>();
    private @Nullable TypeName type;
    private boolean cycle;
    private Optional<Sequence.Owner> owner = Optional.empty();

    private SequenceClauses() {}

    /** Takes as many options as come next. In ALTER COLUMN each but RESTART follows a SET. */
    static SequenceClauses read(Tokens tokens) {
        SequenceClauses clauses = new SequenceClauses();
        for (String option = clauses.readOption(tokens); !option.isEmpty(); option = clauses.readOption(tokens)) {
            if (!clauses.written.add(option)) {
                throw SqlState.SYNTAX_ERROR.error("conflicting or redundant options: " + option);
            }
        }
        return clauses;
    }

    private String readOption(Tokens tokens) {
        tokens.accept("set");
        boolean negated = tokens.accept("no");
        String option = tokens.peek().kind() == Token.Kind.WORD ? tokens.peek().text() : "";
        if (tokens.accept("cycle")) {
            cycle = !negated;
        } else if (negated) {
            tokens.expect(option.equals("minvalue") ? option : "maxvalue");
        } else if (tokens.accept("as")) {
            type = tokens.typeName();
        } else if (tokens.accept("owned", "by")) {
            QualifiedName column = tokens.qualifiedName();
            if (column.qualifier() == null && !column.name().equals("none")) {
                throw SqlState.SYNTAX_ERROR.error("OWNED BY takes table.column or NONE");
            }
            owner = Optional.ofNullable(column.qualifier()).map(table -> new Sequence.Owner(table, column.name()));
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

    public Optional<TypeName> type() {
        return Optional.ofNullable(type);
    }

    /** The owner after OWNED BY, or else the given one. */
    public Optional<Sequence.Owner> owner(Optional<Sequence.Owner> before) {
        return written.contains("owned") ? owner : before;
    }

    /** The value that RESTART makes the next. */
    public OptionalLong restart(Sequence.Options options) {
        return written.contains("restart")
                ? OptionalLong.of(numbers.getOrDefault("restart", options.start()))
                : OptionalLong.empty();
    }

    /** The options of a new sequence of this type, or of one that has had options before. */
    public Sequence.Options applyTo(SqlType valueType, Optional<Sequence.Options> before) {
        long largest = largest(valueType);
        long increment = number("increment", before.map(Sequence.Options::increment), 1);
        // A bound that was the old type's own follows the type.
        long minimum = number(
                "minvalue",
                before.filter(old -> old.minimum() != -largest(old.type()) - 1).map(Sequence.Options::minimum),
                increment > 0 && (before.isEmpty() || written.contains("minvalue")) ? 1 : -largest - 1);
        long maximum = number(
                "maxvalue",
                before.filter(old -> old.maximum() != largest(old.type())).map(Sequence.Options::maximum),
                increment < 0 && (before.isEmpty() || written.contains("maxvalue")) ? -1 : largest);
        long start = number("start", before.map(Sequence.Options::start), increment > 0 ? minimum : maximum);
        long cache = number("cache", before.map(Sequence.Options::cache), 1);
        long next = numbers.getOrDefault("restart", start);
        require(increment != 0, "INCREMENT must not be zero");
        require(
                minimum >= -largest - 1 && maximum <= largest,
                "MINVALUE or MAXVALUE is out of range for the sequence's type");
        require(minimum < maximum, "MINVALUE (" + minimum + ") must be less than MAXVALUE (" + maximum + ")");
        require(Math.min(start, next) >= minimum, "START value cannot be less than MINVALUE (" + minimum + ")");
        require(Math.max(start, next) <= maximum, "START value cannot be greater than MAXVALUE (" + maximum + ")");
        require(cache > 0, "CACHE (" + cache + ") must be greater than zero");
        boolean cycles = written.contains("cycle")
                ? cycle
                : before.map(Sequence.Options::cycle).orElse(false);
        return new Sequence.Options(valueType, start, increment, minimum, maximum, cache, cycles);
    }

    private long number(String option, Optional<Long> before, long standard) {
        return written.contains(option) ? numbers.getOrDefault(option, standard) : before.orElse(standard);
    }

    private static long largest(SqlType type) {
        require(type.isInteger(), "the type of a sequence or an identity must be smallint, integer, or bigint");
        return switch (type.kind()) {
            case SMALLINT -> Short.MAX_VALUE;
            case INTEGER -> Integer.MAX_VALUE;
            default -> Long.MAX_VALUE;
        };
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw SqlState.INVALID_PARAMETER_VALUE.error(message);
        }
    }
}

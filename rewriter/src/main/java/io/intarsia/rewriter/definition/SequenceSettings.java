package io.intarsia.rewriter.definition;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.SequenceClauses;
import io.intarsia.sql.type.SqlType;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/** Works out a sequence's options from the clauses written for it. Those that are not written keep their value. */
public record SequenceSettings(SequenceClauses clauses) {
    /** The owner after OWNED BY, or else the given one. */
    public Optional<Sequence.Owner> owner(Optional<Sequence.Owner> before) {
        return clauses.written().contains("owned")
                ? clauses.owner()
                        .map(column -> new Sequence.Owner(
                                SchemaTableName.inPublic(Objects.requireNonNull(column.qualifier())), column.name()))
                : before;
    }

    /** The value that RESTART makes the next. */
    public OptionalLong restart(Sequence.Options options) {
        return clauses.written().contains("restart")
                ? OptionalLong.of(clauses.numbers().getOrDefault("restart", options.start()))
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
                increment > 0 && (before.isEmpty() || clauses.written().contains("minvalue")) ? 1 : -largest - 1);
        long maximum = number(
                "maxvalue",
                before.filter(old -> old.maximum() != largest(old.type())).map(Sequence.Options::maximum),
                increment < 0 && (before.isEmpty() || clauses.written().contains("maxvalue")) ? -1 : largest);
        long start = number("start", before.map(Sequence.Options::start), increment > 0 ? minimum : maximum);
        long cache = number("cache", before.map(Sequence.Options::cache), 1);
        long next = clauses.numbers().getOrDefault("restart", start);
        require(increment != 0, "INCREMENT must not be zero");
        require(
                minimum >= -largest - 1 && maximum <= largest,
                "MINVALUE or MAXVALUE is out of range for the sequence's type");
        require(minimum < maximum, "MINVALUE (" + minimum + ") must be less than MAXVALUE (" + maximum + ")");
        require(Math.min(start, next) >= minimum, "START value cannot be less than MINVALUE (" + minimum + ")");
        require(Math.max(start, next) <= maximum, "START value cannot be greater than MAXVALUE (" + maximum + ")");
        require(cache > 0, "CACHE (" + cache + ") must be greater than zero");
        boolean cycles = clauses.written().contains("cycle")
                ? clauses.cycle()
                : before.map(Sequence.Options::cycle).orElse(false);
        return new Sequence.Options(valueType, start, increment, minimum, maximum, cache, cycles);
    }

    private long number(String option, Optional<Long> before, long standard) {
        return clauses.written().contains(option)
                ? clauses.numbers().getOrDefault(option, standard)
                : before.orElse(standard);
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

package io.intarsia.federation.sequence;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.schema.Sequence;
import java.math.BigInteger;

/**
 * Where a sequence stands, in PostgreSQL's terms.
 *
 * @param called whether the value has been handed out, or is the next one
 */
public record SequencePosition(long value, boolean called) {
    /** The next value; 2200H if there is none. */
    public long next(Sequence sequence) {
        Sequence.Options options = sequence.options();
        if (!called) {
            return value;
        }
        if (valuesAfter(value, options, 1) == 1) {
            return value + options.increment();
        }
        boolean ascending = options.increment() > 0;
        if (options.cycle()) {
            return ascending ? options.minimum() : options.maximum();
        }
        throw SqlState.SEQUENCE_GENERATOR_LIMIT_EXCEEDED.error(
                "nextval: reached " + (ascending ? "maximum" : "minimum") + " value of sequence \"" + sequence.name()
                        + "\" (" + (ascending ? options.maximum() : options.minimum()) + ")");
    }

    /** Whether its next value comes later than another's. */
    boolean isBeyond(SequencePosition other, Sequence.Options options) {
        return unbounded(options).compareTo(other.unbounded(options)) == Long.signum(options.increment());
    }

    private BigInteger unbounded(Sequence.Options options) {
        return BigInteger.valueOf(value).add(BigInteger.valueOf(called ? options.increment() : 0));
    }

    /** How many values follow this one before the sequence's end, counting no further than {@code most}. */
    static long valuesAfter(long value, Sequence.Options options, long most) {
        long end = options.increment() > 0 ? options.maximum() : options.minimum();
        BigInteger steps = BigInteger.valueOf(end)
                .subtract(BigInteger.valueOf(value))
                .divide(BigInteger.valueOf(options.increment()));
        return steps.max(BigInteger.ZERO).min(BigInteger.valueOf(most)).longValue();
    }
}

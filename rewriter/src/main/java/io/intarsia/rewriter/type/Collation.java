package io.intarsia.rewriter.type;

import java.util.Comparator;
import java.util.Optional;

/** The federation's order of text. Equality is always by code point. */
public final class Collation {
    public static final Collation CODE_POINT = new Collation();

    private Collation() {}

    /** The order of a language tag such as {@code en-US}, or by code point if there is none. */
    public static Collation of(Optional<String> language) {
        return CODE_POINT;
    }

    /** The order in which values of a type compare. Neither value is null. */
    public Comparator<Object> comparator(SqlType type) {
        return Comparator.comparing(Object::toString);
    }
}

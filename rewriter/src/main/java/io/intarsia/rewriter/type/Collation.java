package io.intarsia.rewriter.type;

import java.util.Comparator;

/** The federation's order of text. Equality is always by code point. */
public interface Collation {
    /** The order in which values of a type compare. Neither value is null. */
    Comparator<Object> comparator(SqlType type);
}

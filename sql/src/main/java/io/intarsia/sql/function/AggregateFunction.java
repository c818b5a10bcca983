package io.intarsia.sql.function;

import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.function.Supplier;

/** One overload of an aggregate, or of a window function such as {@code rank} or {@code lag}. */
public interface AggregateFunction {
    /** How it is called. */
    enum Form {
        PLAIN,
        /** With WITHIN GROUP, whose column is the last parameter. */
        ORDERED_SET,
        /** Only with OVER. It has no accumulator: the window operator knows it by name. */
        WINDOW
    }

    String name();

    List<SqlType> parameters();

    SqlType result();

    Form form();

    /** Whether an accumulator holds on to its input, as {@code array_agg}'s does, so that it grows with each row. */
    boolean keepsInput();

    /** A thread-safe source of empty accumulators. */
    Supplier<Accumulator> accumulators(Collation collation);
}

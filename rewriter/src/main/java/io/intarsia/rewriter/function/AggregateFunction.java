package io.intarsia.rewriter.function;

import io.intarsia.rewriter.type.SqlType;
import java.util.List;

/** One overload of an aggregate, or of a window function such as {@code rank} or {@code lag}. */
public interface AggregateFunction {
    String name();

    List<SqlType> parameters();

    SqlType result();
}

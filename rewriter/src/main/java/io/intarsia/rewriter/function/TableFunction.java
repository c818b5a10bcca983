package io.intarsia.rewriter.function;

import io.intarsia.rewriter.type.SqlType;
import java.util.List;

/** One overload of a function that returns rows, such as {@code generate_series} or {@code unnest}. */
public interface TableFunction {
    String name();

    List<SqlType> parameters();

    List<SqlType> results();
}

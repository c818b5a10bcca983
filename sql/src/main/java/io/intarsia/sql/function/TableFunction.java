package io.intarsia.sql.function;

import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One overload of a function that returns rows, such as {@code generate_series} or {@code unnest}. */
public interface TableFunction {
    String name();

    List<SqlType> parameters();

    List<SqlType> results();

    /** The names of the results, such as {@code key} and {@code value}. Empty if the one result is named by the alias. */
    List<String> resultNames();

    /** The rows, made as they are read. The arguments may be null. */
    Iterator<@Nullable Object[]> rows(
            @Nullable Object[] arguments, EvaluationEnvironment environment, Collation collation);
}

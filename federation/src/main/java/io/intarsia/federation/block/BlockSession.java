package io.intarsia.federation.block;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a block needs of its session. */
public interface BlockSession {
    /** Runs a statement that returns no rows, and gives the number of rows that it changed. */
    long execute(String sql);

    /** Runs a query to its end, and gives its first row. */
    Optional<@Nullable Object[]> query(String sql);

    /** Runs some work. If it fails as expected, it is undone and the failure is returned. */
    Optional<SqlError> attempt(Runnable work, Predicate<SqlError> expected);

    void notice(SqlState state, String message);
}

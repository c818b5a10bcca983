package io.intarsia.federation.write.table;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.List;

/** Counts the rounds of a loop that starts again when another transaction gets in its way, and ends a hopeless one. */
public final class RetryLimit {
    private static final int MOST = 100;

    private int failed;

    public boolean isFirst() {
        return failed == 0;
    }

    public void next(WritableTable table) {
        if (++failed == MOST) {
            throw overtaken(table);
        }
    }

    /** 40001, unless it may be a policy that withholds the row. */
    public static SqlError overtaken(WritableTable table) {
        return table.restrictions()
                .refusal(WriteRestrictions.Occasion.UNLOCKABLE_ROW, RelationOperation.UPDATE, List.of())
                .orElseGet(
                        () -> SqlState.SERIALIZATION_FAILURE.error(
                                "could not serialize access due to a concurrent change of table \"" + table.name()
                                        + "\"; run the transaction again, and if this persists look for misplaced rows with `intarsia check --data`"));
    }
}

package io.intarsia.sql.dependency;

import java.util.Set;

/**
 * What a trigger that runs before a row is written may do to that row.
 *
 * @param assigned the columns that it may set, unless it may set any
 * @param returnsOnlyNew whether it always hands on the new row, which lets an INSERT or UPDATE proceed
 * @param returnsOnlyOld whether it always hands on the old row, which lets a DELETE proceed
 */
public record RowEffect(Set<String> assigned, boolean assignsAny, boolean returnsOnlyNew, boolean returnsOnlyOld) {
    public static final RowEffect NONE = assigning(Set.of());
    public static final RowEffect UNKNOWN = new RowEffect(Set.of(), true, false, false);

    public static RowEffect assigning(Set<String> columns) {
        return new RowEffect(columns, false, true, true);
    }

    public boolean maySet(String column, Operation operation) {
        return operation != Operation.DELETE && (assignsAny || assigned.contains(column));
    }

    public boolean maySkip(Operation operation) {
        return !(operation == Operation.DELETE ? returnsOnlyOld : returnsOnlyNew);
    }
}

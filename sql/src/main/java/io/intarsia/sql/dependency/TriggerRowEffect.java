package io.intarsia.sql.dependency;

import java.util.Set;

/**
 * What a trigger that runs before a row is written may do to that row.
 *
 * @param assigned the columns that it may set, unless it may set any
 * @param returnsOnlyNew whether it always hands on the new row, which lets an INSERT or UPDATE proceed
 * @param returnsOnlyOld whether it always hands on the old row, which lets a DELETE proceed
 */
public record TriggerRowEffect(
        Set<String> assigned, boolean assignsAny, boolean returnsOnlyNew, boolean returnsOnlyOld) {
    public static final TriggerRowEffect NONE = assigning(Set.of());
    public static final TriggerRowEffect UNKNOWN = new TriggerRowEffect(Set.of(), true, false, false);

    public static TriggerRowEffect assigning(Set<String> columns) {
        return new TriggerRowEffect(columns, false, true, true);
    }

    public boolean maySet(String column, RelationOperation operation) {
        return operation != RelationOperation.DELETE && (assignsAny || assigned.contains(column));
    }

    public boolean maySkip(RelationOperation operation) {
        return !(operation == RelationOperation.DELETE ? returnsOnlyOld : returnsOnlyNew);
    }
}

package io.intarsia.sql.syntax;

import java.util.List;

/**
 * A type as a statement names it. The standard's spellings are reduced to the names in {@code pg_type}: {@code integer}
 * is {@code int4}, {@code double precision} is {@code float8}, {@code char} is {@code bpchar(1)}.
 *
 * @param name without a leading {@code pg_catalog}
 * @param modifiers the length, or the precision and scale
 * @param intervalFields such as {@code day} or {@code year to month}; empty if there are none
 * @param array whether it ends in {@code []} or {@code ARRAY}, once or more
 */
public record TypeName(QualifiedName name, List<Integer> modifiers, String intervalFields, boolean array) {
    public TypeName {
        modifiers = List.copyOf(modifiers);
    }

    public static TypeName of(String name, Integer... modifiers) {
        return new TypeName(QualifiedName.of(name), List.of(modifiers), "", false);
    }
}

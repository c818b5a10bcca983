package io.intarsia.sql.dependency;

import java.util.List;

/** What a statement does to a relation. */
public enum Operation {
    SELECT,
    INSERT,
    UPDATE,
    DELETE,
    TRUNCATE;

    /** Those that change single rows. */
    public static final List<Operation> ON_ROWS = List.of(INSERT, UPDATE, DELETE);
}

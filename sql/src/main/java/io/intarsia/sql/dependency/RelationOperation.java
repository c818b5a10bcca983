package io.intarsia.sql.dependency;

import java.util.List;

/** What a statement does to a relation. */
public enum RelationOperation {
    SELECT,
    INSERT,
    UPDATE,
    DELETE,
    TRUNCATE;

    /** Those that change single rows. */
    public static final List<RelationOperation> ON_ROWS = List.of(INSERT, UPDATE, DELETE);
}

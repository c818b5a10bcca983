package io.intarsia.sql.dependency;

/**
 * The name of a table, view or sequence at a site, folded as PostgreSQL would.
 *
 * @param schema empty where a routine's source leaves it to the search path
 */
public record RelationName(String schema, String name) {
    /** Whether both may name one relation. */
    public boolean mayBe(RelationName other) {
        return name.equals(other.name) && (schema.isEmpty() || other.schema.isEmpty() || schema.equals(other.schema));
    }
}

package io.intarsia.sql.syntax;

import org.jspecify.annotations.Nullable;

/**
 * The resolved name of a table, view or sequence, or of an index or type, which share their names. Unlike a {@link
 * QualifiedName}, which is what a statement wrote, it always has its schema. Both parts are folded and unquoted.
 * The schema is the federation's, except in the definition of a table as one site stores it.
 */
public record SchemaTableName(String schema, String name) implements Comparable<SchemaTableName> {
    /** The one schema in which the federation has objects of its own. */
    public static final String PUBLIC = "public";

    public static SchemaTableName inPublic(String name) {
        return new SchemaTableName(PUBLIC, name);
    }

    public boolean isInPublic() {
        return schema.equals(PUBLIC);
    }

    /** Another name in the same schema, such as that of a table's index. */
    public SchemaTableName sibling(String other) {
        return new SchemaTableName(schema, other);
    }

    @Override
    public int compareTo(SchemaTableName other) {
        int order = schema.compareTo(other.schema);
        return order != 0 ? order : name.compareTo(other.name);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SchemaTableName that && name.equals(that.name) && schema.equals(that.schema);
    }

    @Override
    public int hashCode() {
        return isInPublic() ? name.hashCode() : 31 * schema.hashCode() + name.hashCode();
    }

    /** For messages. Lock keys and catalog entries hold it too, so all releases must agree on it. */
    @Override
    public String toString() {
        return isInPublic() ? name : schema + "." + name;
    }
}

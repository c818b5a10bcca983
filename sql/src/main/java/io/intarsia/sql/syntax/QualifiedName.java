package io.intarsia.sql.syntax;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A dotted name such as {@code public.account}, with its parts already folded and unquoted. */
public record QualifiedName(List<String> parts) {
    public QualifiedName {
        parts = List.copyOf(parts);
    }

    public static QualifiedName of(String... parts) {
        return new QualifiedName(List.of(parts));
    }

    /** The last part. */
    public String name() {
        return parts.get(parts.size() - 1);
    }

    /** The part before the last: the schema of a table, or the table of a column. */
    public @Nullable String qualifier() {
        return parts.size() > 1 ? parts.get(parts.size() - 2) : null;
    }

    /** The relation or type that the name means: one in {@code public}, unless it says otherwise. */
    public SchemaTableName resolve() {
        return new SchemaTableName(Objects.requireNonNullElse(qualifier(), SchemaTableName.PUBLIC), name());
    }

    @Override
    public String toString() {
        return String.join(".", parts);
    }
}

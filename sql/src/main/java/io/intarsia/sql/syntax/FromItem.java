package io.intarsia.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An item of FROM, or of USING in DELETE and MERGE. */
public sealed interface FromItem {
    /** A table, fragment, view or WITH query; with a site, the one copy {@code fragment@site}. */
    record Named(
            QualifiedName name,
            @Nullable String site,
            @Nullable Alias alias) implements FromItem {}

    /** A query in parentheses. */
    record Subselect(Query query, boolean lateral, @Nullable Alias alias) implements FromItem {}

    /** A function that returns rows. It may always refer to the items before it. */
    record FunctionRows(
            Term call, boolean ordinality, @Nullable Alias alias) implements FromItem {}

    /**
     * A join. CROSS JOIN is an inner one that is not natural and has neither ON nor USING.
     *
     * @param alias of the whole join, which is then in parentheses
     */
    record Joined(
            JoinType type,
            FromItem left,
            FromItem right,
            boolean natural,
            List<String> using,
            @Nullable Term on,
            @Nullable Alias alias)
            implements FromItem {}

    /** {@code AS name (columns)}. */
    record Alias(String name, List<String> columns) {}

    /** Which sides of a join keep their unmatched rows. */
    enum JoinType {
        INNER,
        LEFT,
        RIGHT,
        FULL
    }
}

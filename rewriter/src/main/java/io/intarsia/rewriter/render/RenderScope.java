package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.Column;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The columns that an expression can name, those of enclosing queries included.
 *
 * @param outer the scope of the query that this one is nested in
 */
record RenderScope(Map<Column, String> columns, @Nullable RenderScope outer) {
    static final RenderScope EMPTY = new RenderScope(Map.of(), null);

    RenderScope with(Map<Column, String> inner) {
        return new RenderScope(inner, this);
    }

    @Nullable
    String find(Column column) {
        String sql = columns.get(column);
        return sql != null || outer == null ? sql : outer.find(column);
    }

    boolean namesAny(Set<Column> candidates) {
        return candidates.stream().anyMatch(column -> find(column) != null);
    }
}

package io.intarsia.sql.syntax;

import org.jspecify.annotations.Nullable;

/** An item of a select list or of RETURNING. A star is a {@link Term.Star}. */
public record SelectItem(Term term, @Nullable String alias) {}

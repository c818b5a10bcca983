package io.intarsia.sql.type;

import org.jspecify.annotations.Nullable;

/** The value given for a parameter, or lifted out of a statement's text, in the Java class of its type. */
public record Argument(SqlType type, @Nullable Object value) {}

/**
 * The syntax tree of PostgreSQL's SQL: what a statement says, before any name is looked up.
 * Every kind of statement is a {@link io.intarsia.sql.syntax.Statement}.
 */
@NullMarked
package io.intarsia.sql.syntax;

import org.jspecify.annotations.NullMarked;

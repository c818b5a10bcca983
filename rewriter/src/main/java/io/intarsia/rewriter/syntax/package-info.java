/**
 * The tokens and the syntax tree of PostgreSQL's SQL: what a statement says, before any name is looked up.
 */
@NullMarked
package io.intarsia.rewriter.syntax;

import org.jspecify.annotations.NullMarked;

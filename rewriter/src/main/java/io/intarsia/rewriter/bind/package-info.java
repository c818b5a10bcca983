/**
 * Resolves the names and types of a statement as PostgreSQL's parse analysis does.
 * It turns the syntax tree into the algebra, and refuses what the algebra cannot say exactly.
 */
@NullMarked
package io.intarsia.rewriter.bind;

import org.jspecify.annotations.NullMarked;

/**
 * Reads SQL into the syntax tree. JSqlParser finds the clauses of a statement, and its classes stay here;
 * the expressions in them are read by PostgreSQL's rules.
 */
@NullMarked
package io.intarsia.rewriter.parse;

import org.jspecify.annotations.NullMarked;

/**
 * The one lexer and the one parser, from SQL text to the syntax tree. No token leaves this package.
 * The normalizer is here too: it finds a statement's key in the plan cache by one scan, without parsing.
 */
@NullMarked
package io.intarsia.sql.parse;

import org.jspecify.annotations.NullMarked;

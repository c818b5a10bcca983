/**
 * The functions, operators and aggregates that the driver computes, and how a call of one resolves.
 * Each family is a table from a name to its overloads, which are built when the name is first used.
 */
@NullMarked
package io.intarsia.sql.function.library;

import org.jspecify.annotations.NullMarked;

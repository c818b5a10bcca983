/**
 * PostgreSQL's functions, operators and aggregates: how a name resolves, and what the driver computes for it.
 * An operator is a function named by its symbol.
 */
@NullMarked
package io.intarsia.sql.function;

import org.jspecify.annotations.NullMarked;

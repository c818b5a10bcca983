/**
 * The typed, immutable relational algebra that every step after binding reads and writes, with the tables that it scans.
 * A plan is a tree of the same algebra whose leaves are SQL for the sites.
 */
@NullMarked
package io.intarsia.rewriter.algebra;

import org.jspecify.annotations.NullMarked;

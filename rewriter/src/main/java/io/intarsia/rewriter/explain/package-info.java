/**
 * What EXPLAIN prints: a plan as a tree with each site's SQL, and a statement rewritten at a lower level of transparency.
 * The rewritten SQL runs, and gives the same rows.
 */
@NullMarked
package io.intarsia.rewriter.explain;

import org.jspecify.annotations.NullMarked;

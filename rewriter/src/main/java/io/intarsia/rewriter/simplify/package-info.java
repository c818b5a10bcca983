/**
 * Rewrites that pay wherever the data lies: filters move down to the tables, and unused columns go.
 * Localization then finds each table's predicate right above its scan.
 */
@NullMarked
package io.intarsia.rewriter.simplify;

import org.jspecify.annotations.NullMarked;

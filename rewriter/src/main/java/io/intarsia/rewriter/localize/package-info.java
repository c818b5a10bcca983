/**
 * Replaces tables by their fragments, and proves which fragments, and which pairs of them, cannot give a row.
 * Every proof errs on one side only: when unsure, the fragment is kept.
 */
@NullMarked
package io.intarsia.rewriter.localize;

import org.jspecify.annotations.NullMarked;

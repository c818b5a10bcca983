/**
 * Computes expressions in the driver, as trees of closures that are built once for a plan.
 * The closures hold no state of an execution, so threads share them.
 */
@NullMarked
package io.intarsia.rewriter.evaluate;

import org.jspecify.annotations.NullMarked;

/**
 * What is learnt from a statement's text without parsing it: where it ends, its kind, and its key in the plan cache.
 */
@NullMarked
package io.intarsia.rewriter.normalize;

import org.jspecify.annotations.NullMarked;

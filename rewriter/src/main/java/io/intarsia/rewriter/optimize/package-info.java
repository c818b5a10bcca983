/**
 * Decides where each operator runs: at a site wherever one can answer it, and otherwise in the driver.
 * Statistics choose the order of joins and how rows cross between sites.
 */
@NullMarked
package io.intarsia.rewriter.optimize;

import org.jspecify.annotations.NullMarked;

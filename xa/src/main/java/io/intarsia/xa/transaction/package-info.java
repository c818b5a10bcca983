/**
 * A transaction over the sites, with a branch at each that it uses: statements, savepoints, cancelling and its end.
 * Start at {@link io.intarsia.xa.transaction.Sites}. Nothing here knows of plans.
 */
@NullMarked
package io.intarsia.xa.transaction;

import org.jspecify.annotations.NullMarked;

/**
 * The sites' connections and the transactions over them: branches, atomic commit, isolation and recovery.
 * Start at {@link io.intarsia.xa.Sites}. Nothing here knows of plans.
 */
@NullMarked
package io.intarsia.xa;

import org.jspecify.annotations.NullMarked;

/**
 * Each site's HikariCP pools, and whether the site is up.
 * A {@link io.intarsia.xa.pool.ConnectionLease} is one borrowed connection.
 */
@NullMarked
package io.intarsia.xa.pool;

import org.jspecify.annotations.NullMarked;

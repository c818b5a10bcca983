/**
 * Finds deadlocks that span sites, also between processes, with no server of its own.
 * It does nothing until a statement has been waiting for a while.
 */
@NullMarked
package io.intarsia.xa.deadlock;

import org.jspecify.annotations.NullMarked;

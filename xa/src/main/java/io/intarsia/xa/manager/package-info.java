/**
 * Atomikos and Narayana behind one small interface.
 * Each runs in a class loader of its own, so that it shares no state with an application's copy.
 */
@NullMarked
package io.intarsia.xa.manager;

import org.jspecify.annotations.NullMarked;

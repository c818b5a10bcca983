/**
 * What PostgreSQL and H2 each need: connections, the commands of two-phase commit, locks, waits and error codes.
 * Only this package tells the engines apart.
 */
@NullMarked
package io.intarsia.xa.engine;

import org.jspecify.annotations.NullMarked;

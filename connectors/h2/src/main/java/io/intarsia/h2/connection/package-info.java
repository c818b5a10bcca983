/**
 * Connections to H2 and their XA resource, with the locks, lock waits and forced writes that H2 itself lacks.
 * Start at {@link io.intarsia.h2.connection.H2ConnectionFactory}.
 */
@NullMarked
package io.intarsia.h2.connection;

import org.jspecify.annotations.NullMarked;

/**
 * Connections to PostgreSQL and their XA resource: locks, standbys, poolers, and the rights on the driver's tables.
 * Start at {@link io.intarsia.postgresql.connection.PostgresConnectionFactory}.
 */
@NullMarked
package io.intarsia.postgresql.connection;

import org.jspecify.annotations.NullMarked;

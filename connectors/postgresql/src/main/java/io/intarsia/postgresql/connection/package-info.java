/** Connections to PostgreSQL sites, with their locks and XA resources. */
@NullMarked
package io.intarsia.postgresql.connection;

import org.jspecify.annotations.NullMarked;

/** The SQL dialect of PostgreSQL sites, and the way of values to and from them. */
@NullMarked
package io.intarsia.postgresql.data;

import org.jspecify.annotations.NullMarked;

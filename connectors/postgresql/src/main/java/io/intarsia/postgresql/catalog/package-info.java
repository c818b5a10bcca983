/** Reads the catalog of PostgreSQL sites. */
@NullMarked
package io.intarsia.postgresql.catalog;

import org.jspecify.annotations.NullMarked;

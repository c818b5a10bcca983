/** Writes DDL for PostgreSQL sites. */
@NullMarked
package io.intarsia.postgresql.ddl;

import org.jspecify.annotations.NullMarked;

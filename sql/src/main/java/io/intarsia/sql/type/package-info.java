/**
 * PostgreSQL's types, and the Java values that stand for them everywhere between a site and the application.
 * Comparison, text forms and casts give PostgreSQL's results.
 */
@NullMarked
package io.intarsia.sql.type;

import org.jspecify.annotations.NullMarked;

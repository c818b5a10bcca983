/**
 * PostgreSQL's own account of a database, given for the virtual schema: information_schema, pg_catalog and their functions.
 * Each relation is a view over VALUES, so queries on them take the way of all others.
 */
@NullMarked
package io.intarsia.federation.system;

import org.jspecify.annotations.NullMarked;

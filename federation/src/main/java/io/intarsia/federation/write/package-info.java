/**
 * Runs INSERT, UPDATE, DELETE and MERGE so that every row stays where the layout says and every constraint holds across
 * the sites, and locks rows for SELECT ... FOR UPDATE.
 */
@NullMarked
package io.intarsia.federation.write;

import org.jspecify.annotations.NullMarked;

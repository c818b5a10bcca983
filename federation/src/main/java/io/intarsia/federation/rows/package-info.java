/**
 * Streams of rows, and the containers that hold, sort and index them within a statement's memory budget.
 * Past the budget they spill to private files. One thread at a time uses them.
 */
@NullMarked
package io.intarsia.federation.rows;

import org.jspecify.annotations.NullMarked;

/**
 * A table as its writers see it: where a row belongs, what tells it from the others, and how rows are found, locked and
 * changed in the copies.
 */
@NullMarked
package io.intarsia.federation.write.table;

import org.jspecify.annotations.NullMarked;

/**
 * Carries out the changes that a statement has worked out, with all that follows from them: rows that move with their
 * owners, cascades, and the keys and foreign keys that no single site can enforce.
 */
@NullMarked
package io.intarsia.federation.write.change;

import org.jspecify.annotations.NullMarked;

/**
 * Moves the data from one file's layout to another's: new copies are built under other names and verified, and only then do
 * they replace the old ones. A journal at the default site lets a second run finish what an interrupted one began.
 */
@NullMarked
package io.intarsia.federation.relayout;

import org.jspecify.annotations.NullMarked;

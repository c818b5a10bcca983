/**
 * Asks all sites of a plan at once. The query whose rows are wanted first runs on the caller's thread,
 * and the others are sent and read ahead, within an allowance of memory, by one thread for each site.
 */
@NullMarked
package io.intarsia.federation.execute.fetch;

import org.jspecify.annotations.NullMarked;

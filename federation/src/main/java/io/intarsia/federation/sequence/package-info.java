/**
 * The federation's sequences: counters at the default site, from which each process takes values in blocks, outside any
 * transaction.
 */
@NullMarked
package io.intarsia.federation.sequence;

import org.jspecify.annotations.NullMarked;

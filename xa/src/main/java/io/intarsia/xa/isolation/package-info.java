/**
 * What a statement sees of concurrent transactions: snapshots that agree across the sites, by way of their commit
 * gates, and the tickets that make a transaction SERIALIZABLE.
 */
@NullMarked
package io.intarsia.xa.isolation;

import org.jspecify.annotations.NullMarked;

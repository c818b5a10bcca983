/**
 * A Spark job over a federated table.
 * Each task opens its own connection, so the work spreads over as many machines as Spark has.
 */
@NullMarked
package io.intarsia.samples.report;

import org.jspecify.annotations.NullMarked;

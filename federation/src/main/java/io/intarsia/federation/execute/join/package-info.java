/**
 * The driver's joins: hashed, nested-loop and lateral, of every kind and with either side built.
 * A build side that outgrows its memory is partitioned on disk, or joined a piece at a time.
 */
@NullMarked
package io.intarsia.federation.execute.join;

import org.jspecify.annotations.NullMarked;

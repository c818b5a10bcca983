/**
 * Atomic commit: one phase for a lone writer, two with presumed abort for more, and recovery of what either leaves.
 * Also the federation's part in a transaction that an outside manager coordinates.
 */
@NullMarked
package io.intarsia.xa.commit;

import org.jspecify.annotations.NullMarked;

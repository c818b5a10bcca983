/**
 * Runs a plan: streaming operators over the sites' answers, within a memory budget.
 * A {@link io.intarsia.federation.execute.Program} is compiled once, and opened in each {@link io.intarsia.federation.execute.Execution}.
 */
@NullMarked
package io.intarsia.federation.execute;

import org.jspecify.annotations.NullMarked;

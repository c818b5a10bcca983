/**
 * Runs a plan: streaming operators over the sites' answers, within a memory budget.
 * A {@link io.intarsia.federation.execute.CompiledQuery} is compiled once, and opened in each {@link io.intarsia.federation.execute.StatementExecution}.
 */
@NullMarked
package io.intarsia.federation.execute;

import org.jspecify.annotations.NullMarked;

/**
 * The command line: {@code intarsia <command>}.
 * It exits with 0 for success, 1 for a finding or a failed statement, and 2 for wrong usage.
 */
@NullMarked
package io.intarsia.cli;

import org.jspecify.annotations.NullMarked;

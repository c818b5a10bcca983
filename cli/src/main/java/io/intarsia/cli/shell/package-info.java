/**
 * The interactive SQL shell, on JLine.
 * It has history, completion, statements over several lines, timing, and Ctrl-C to cancel.
 */
@NullMarked
package io.intarsia.cli.shell;

import org.jspecify.annotations.NullMarked;

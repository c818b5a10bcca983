/**
 * Reads existing databases, and proposes the file that makes them one federation.
 * Tables of one shape become copies if their rows are equal, and otherwise fragments.
 */
@NullMarked
package io.intarsia.cli.adopt;

import org.jspecify.annotations.NullMarked;

/**
 * Finds what makes a federation unsound: gaps in its layout, and data that does not obey it.
 * It only reads, and each finding says what to do.
 */
@NullMarked
package io.intarsia.cli.check;

import org.jspecify.annotations.NullMarked;

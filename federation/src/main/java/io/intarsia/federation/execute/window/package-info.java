/**
 * Window functions. The input is sorted, and each partition is held in a buffer that can spill.
 * The ends of a frame only move forward, so running frames cost one pass.
 */
@NullMarked
package io.intarsia.federation.execute.window;

import org.jspecify.annotations.NullMarked;

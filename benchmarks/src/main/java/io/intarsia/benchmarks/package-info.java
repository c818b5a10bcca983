/**
 * Measurements against real servers on loopback. The tests do not run them.
 * {@code benchmarks/run NAME} builds and runs one.
 */
@NullMarked
package io.intarsia.benchmarks;

import org.jspecify.annotations.NullMarked;

/**
 * Real PostgreSQL and H2 servers on loopback, which hand out empty databases.
 * Tests and benchmarks use them; the driver does not.
 */
@NullMarked
package io.intarsia.testing;

import org.jspecify.annotations.NullMarked;

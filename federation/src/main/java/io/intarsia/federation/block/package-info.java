/**
 * Runs the PL/pgSQL of a DO statement, as far as migrations and tools use it: conditions and exception
 * handlers around SQL. The SQL itself goes back to the session, as an application's would.
 */
@NullMarked
package io.intarsia.federation.block;

import org.jspecify.annotations.NullMarked;

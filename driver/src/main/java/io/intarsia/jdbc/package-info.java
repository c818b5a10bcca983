/**
 * The java.sql and javax.sql interfaces over a session, behaving as pgjdbc's do.
 * Applications need name only the driver or one of the two data sources.
 */
@NullMarked
package io.intarsia.jdbc;

import org.jspecify.annotations.NullMarked;

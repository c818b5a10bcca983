/**
 * LIKE patterns and regular expressions, matched as PostgreSQL matches them.
 * Java's own regular expressions prefer the first alternative where POSIX prefers the longest, so they are not used.
 */
@NullMarked
package io.intarsia.sql.function.pattern;

import org.jspecify.annotations.NullMarked;

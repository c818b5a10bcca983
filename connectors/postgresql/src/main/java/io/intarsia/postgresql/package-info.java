/** The connector for PostgreSQL sites. */
@NullMarked
package io.intarsia.postgresql;

import org.jspecify.annotations.NullMarked;

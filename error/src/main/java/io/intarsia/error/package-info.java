/**
 * The one failure that every module raises, with PostgreSQL's codes and fields.
 * Start at {@link io.intarsia.error.SqlError}.
 */
@NullMarked
package io.intarsia.error;

import org.jspecify.annotations.NullMarked;

/**
 * The one failure that every module raises, and PostgreSQL's codes for it.
 * It lies in the lowest module so that all others can see it.
 */
@NullMarked
package io.intarsia.error;

import org.jspecify.annotations.NullMarked;

/**
 * What each kind of site can compute with PostgreSQL's exact meaning, and how to say it there.
 * Whatever a dialect cannot say stays in the driver.
 */
@NullMarked
package io.intarsia.rewriter.dialect;

import org.jspecify.annotations.NullMarked;

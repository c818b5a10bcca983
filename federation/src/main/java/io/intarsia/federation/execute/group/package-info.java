/**
 * The operators that bring equal rows together: aggregates, DISTINCT, INTERSECT and EXCEPT.
 * They hash while memory lasts, and leave the rows of further groups on disk for later.
 */
@NullMarked
package io.intarsia.federation.execute.group;

import org.jspecify.annotations.NullMarked;

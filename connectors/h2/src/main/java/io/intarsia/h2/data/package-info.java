/** The SQL dialect of H2 sites, and the way of values to and from them. */
@NullMarked
package io.intarsia.h2.data;

import org.jspecify.annotations.NullMarked;

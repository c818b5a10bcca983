/** Reads the catalog of H2 sites. */
@NullMarked
package io.intarsia.h2.catalog;

import org.jspecify.annotations.NullMarked;

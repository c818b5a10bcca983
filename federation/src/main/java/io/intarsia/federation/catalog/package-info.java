/**
 * The virtual schema, put together from the file, the sites' own catalogs and the notes kept at the default site.
 * It is read once and again whenever it has changed.
 */
@NullMarked
package io.intarsia.federation.catalog;

import org.jspecify.annotations.NullMarked;

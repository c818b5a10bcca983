/**
 * Holds the file against the data: records at the sites the layout by which each table was written, and refuses a file that
 * would miss some of its rows.
 */
@NullMarked
package io.intarsia.federation.layout;

import org.jspecify.annotations.NullMarked;

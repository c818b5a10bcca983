/**
 * The virtual schema as the rewriter asks it: tables, views and sequences by name, dialects, and statistics.
 * The federation module reads it from the sites.
 */
@NullMarked
package io.intarsia.rewriter.schema;

import org.jspecify.annotations.NullMarked;

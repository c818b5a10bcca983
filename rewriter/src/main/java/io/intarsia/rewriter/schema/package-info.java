/**
 * The virtual schema as the rewriter sees it: tables, their fragments and copies, and statistics.
 * The federation module reads it from the sites.
 */
@NullMarked
package io.intarsia.rewriter.schema;

import org.jspecify.annotations.NullMarked;

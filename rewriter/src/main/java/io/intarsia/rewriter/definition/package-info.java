/**
 * The definitions of tables and views, and what the expressions in them refer to.
 * Expressions stay SQL text here, since that is how the sites and the notes hold them.
 */
@NullMarked
package io.intarsia.rewriter.definition;

import org.jspecify.annotations.NullMarked;

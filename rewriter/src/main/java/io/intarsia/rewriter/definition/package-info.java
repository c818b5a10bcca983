/**
 * DDL statements as records, and the definitions of tables that they create and change.
 * Expressions stay SQL text here, since that is how the sites and the notes hold them.
 */
@NullMarked
package io.intarsia.rewriter.definition;

import org.jspecify.annotations.NullMarked;

/**
 * Writes the part of a plan that a site answers as SQL in that site's dialect.
 * Names go there quoted and values as parameters; what the dialect cannot say is reported, never approximated.
 */
@NullMarked
package io.intarsia.rewriter.render;

import org.jspecify.annotations.NullMarked;

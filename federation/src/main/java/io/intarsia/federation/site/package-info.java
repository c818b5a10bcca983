/**
 * Sends SQL to the sites and moves values to and from them, without loss.
 * Start at {@link io.intarsia.federation.site.SiteClient}.
 */
@NullMarked
package io.intarsia.federation.site;

import org.jspecify.annotations.NullMarked;

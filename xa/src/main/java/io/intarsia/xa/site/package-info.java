/**
 * One site as the layers above see it: its state, and work there that is outside any transaction.
 * Start at {@link io.intarsia.xa.site.Site}.
 */
@NullMarked
package io.intarsia.xa.site;

import org.jspecify.annotations.NullMarked;

/** Connections to H2 sites, with their locks and XA resources. */
@NullMarked
package io.intarsia.h2.connection;

import org.jspecify.annotations.NullMarked;

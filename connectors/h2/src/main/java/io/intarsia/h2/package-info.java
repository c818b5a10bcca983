/** The connector for H2 sites. */
@NullMarked
package io.intarsia.h2;

import org.jspecify.annotations.NullMarked;

/** Writes DDL for H2 sites. */
@NullMarked
package io.intarsia.h2.ddl;

import org.jspecify.annotations.NullMarked;

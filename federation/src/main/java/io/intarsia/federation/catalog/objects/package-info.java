/**
 * Describes what a site holds beside its tables' columns and keys: views, routines, triggers, policies and the rarer
 * constraints, each with what it depends on. It knows nothing of the layout.
 */
@NullMarked
package io.intarsia.federation.catalog.objects;

import org.jspecify.annotations.NullMarked;

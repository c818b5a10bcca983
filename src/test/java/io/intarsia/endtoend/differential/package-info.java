/**
 * Draws layouts, data and statements at random, and holds the federation's answers against one PostgreSQL's.
 */
@NullMarked
package io.intarsia.endtoend.differential;

import org.jspecify.annotations.NullMarked;

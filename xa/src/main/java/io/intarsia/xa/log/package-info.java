/**
 * Where commit decisions are kept: a directory, or a table at the log site.
 * Each process writes a log of its own, and any process can read the log of one that has died.
 */
@NullMarked
package io.intarsia.xa.log;

import org.jspecify.annotations.NullMarked;

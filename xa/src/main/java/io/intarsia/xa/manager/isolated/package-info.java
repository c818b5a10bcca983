/**
 * The only classes that touch Atomikos and Narayana. They are loaded by name, in the managers' own class loader.
 * Each hands the manager's log writes to the driver's log, so that one log format and one recovery serve both.
 */
@NullMarked
package io.intarsia.xa.manager.isolated;

import org.jspecify.annotations.NullMarked;

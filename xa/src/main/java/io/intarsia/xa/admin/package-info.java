/**
 * What an operator can ask and do: the sites' fitness, the transactions in doubt, and deciding them by hand.
 * The commands {@code check} and {@code transactions} rest on it.
 */
@NullMarked
package io.intarsia.xa.admin;

import org.jspecify.annotations.NullMarked;

/**
 * Runs DDL: works out the new definitions, checks them against the data, and changes every copy to match.
 * What a site has committed early is undone if the transaction rolls back.
 */
@NullMarked
package io.intarsia.federation.define;

import org.jspecify.annotations.NullMarked;

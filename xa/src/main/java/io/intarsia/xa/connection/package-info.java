/**
 * What transactions need of an engine: a connection with its XA resource, locks, own tables and error codes.
 * Each connector implements these, starting from {@link io.intarsia.xa.connection.XaConnector}.
 */
@NullMarked
package io.intarsia.xa.connection;

import org.jspecify.annotations.NullMarked;

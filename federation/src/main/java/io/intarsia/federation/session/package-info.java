/**
 * Open federations and their sessions: the plan cache, the state of a transaction, settings and session commands.
 * A statement enters at {@link io.intarsia.federation.session.Session#execute}.
 */
@NullMarked
package io.intarsia.federation.session;

import org.jspecify.annotations.NullMarked;

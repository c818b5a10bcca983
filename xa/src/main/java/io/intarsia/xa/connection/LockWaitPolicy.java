package io.intarsia.xa.connection;

import java.util.function.BooleanSupplier;

/**
 * What a long wait for a lock asks of its transaction, between its slices.
 *
 * @param check throws to end the wait
 * @param spansSites whether the transaction may hold locks at other sites
 */
public record LockWaitPolicy(Runnable check, BooleanSupplier spansSites) {}

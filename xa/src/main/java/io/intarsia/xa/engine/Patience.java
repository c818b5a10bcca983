package io.intarsia.xa.engine;

/** Asked between the slices of a long wait for a lock. It throws to end the wait. */
@FunctionalInterface
public interface Patience {
    void check();
}

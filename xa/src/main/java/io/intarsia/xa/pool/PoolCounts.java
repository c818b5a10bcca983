package io.intarsia.xa.pool;

/** The state of the pool that serves a site's transactions. */
public record PoolCounts(int active, int idle, int waiting) {}

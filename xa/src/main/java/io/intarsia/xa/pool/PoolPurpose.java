package io.intarsia.xa.pool;

import io.intarsia.config.SiteLayout;

/** What a connection is for. Each purpose has a pool of its own, so that none can starve another. */
public enum PoolPurpose {
    TRANSACTION,
    /** Short work beside a transaction. */
    ASIDE,
    /** Closing the commit gate, which only one reader can do at a time. */
    GATE,
    /** Recovery and deadlock detection, which must go on when all else waits. */
    CONTROL;

    int poolSize(SiteLayout site) {
        return switch (this) {
            case TRANSACTION -> site.poolSize();
            case ASIDE -> Math.min(site.poolSize(), 3);
            case GATE -> 1;
            case CONTROL -> 3;
        };
    }
}

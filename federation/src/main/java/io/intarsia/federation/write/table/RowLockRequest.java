package io.intarsia.federation.write.table;

import io.intarsia.rewriter.algebra.Relation.Lock.Strength;
import io.intarsia.rewriter.algebra.Relation.Lock.Waiting;

/**
 * A row lock, and what to do when another transaction holds it.
 *
 * @param byName whether a site that has no shared row locks takes a shared lock on the key's name instead, which
 *     keeps out only those who call {@link RowFinder#lockNames}
 */
public record RowLockRequest(Strength strength, Waiting waiting, boolean byName) {
    public RowLockRequest(Strength strength, Waiting waiting) {
        this(strength, waiting, false);
    }

    public static final RowLockRequest KEEP_KEY_BY_NAME = new RowLockRequest(Strength.KEY_SHARE, Waiting.WAIT, true);

    /** Keeps a row from being deleted, moved or given another key. */
    public static final RowLockRequest KEEP_KEY = new RowLockRequest(Strength.KEY_SHARE, Waiting.WAIT);

    public static final RowLockRequest KEEP = new RowLockRequest(Strength.SHARE, Waiting.WAIT);

    /** The site makes it stronger by itself if the change turns out to touch a key. */
    public static final RowLockRequest CHANGE = new RowLockRequest(Strength.NO_KEY_UPDATE, Waiting.WAIT);

    public static final RowLockRequest REMOVE = new RowLockRequest(Strength.UPDATE, Waiting.WAIT);
}

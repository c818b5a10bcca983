package io.intarsia.xa.isolation;

import java.util.List;

/**
 * What a statement will touch, after pruning. A table that is searched and changed, as by UPDATE, is in both lists.
 *
 * @param reads the copies that it reads
 * @param writes the copies that it may change or lock
 */
public record StatementFootprint(List<Copy> reads, List<Copy> writes, Requests requests) {
    /** For DDL, and for whatever else needs no isolation beyond each site's own. */
    public static final StatementFootprint NONE = new StatementFootprint(List.of(), List.of(), Requests.MANY);

    /** A physical table, under a name that is the same in every process. */
    public record Copy(String site, String table) {}

    /** How the statement asks its sites. */
    public enum Requests {
        /**
         * One piece of SQL at one site, with few rows for an answer. In auto-commit mode it runs in the site's own
         * auto-commit mode, so nothing can undo it once it has run.
         */
        ONE_SHORT,
        /** One query at each of several sites, all sent at once, each with few rows for an answer. */
        SHORT_PER_SITE,
        /** One piece of SQL at each site. */
        ONE_PER_SITE,
        /** A site may be asked more than once. */
        MANY
    }
}

package io.intarsia.federation.site;

import io.intarsia.rewriter.algebra.SiteSql;
import java.util.Optional;

/** Makes a statement's SQL fail at a site whose tables are no longer as the plan assumed. Several threads may use it. */
public interface StatementGuard {
    /** Sends all SQL as it is. */
    StatementGuard NONE = new StatementGuard() {
        @Override
        public String text(SiteSql sql) {
            return sql.text();
        }

        @Override
        public String batchText(SiteSql sql) {
            return sql.text();
        }

        @Override
        public Optional<String> beforeBatch(SiteSql sql) {
            return Optional.empty();
        }

        @Override
        public void written() {}
    };

    /** What to send for one run. Its first result is that of the SQL, and its parameters are the same. */
    String text(SiteSql sql);

    /** What to send for a batch, which must be one command. */
    String batchText(SiteSql sql);

    /** A query to run before a batch, with the part of the guard that one command cannot hold. */
    Optional<String> beforeBatch(SiteSql sql);

    /** Hears that a site has carried out a write. */
    void written();
}

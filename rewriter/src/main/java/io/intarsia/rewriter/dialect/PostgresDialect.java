package io.intarsia.rewriter.dialect;

import io.intarsia.rewriter.type.Collation;

/** The SQL of a PostgreSQL site. */
public final class PostgresDialect extends Pending {
    /** What the site does with text when a statement names no collation. */
    public enum SiteLocale {
        /** UTF-8 with libc's C or POSIX for both collation and character classes, in the database and every column. */
        C,
        /** UTF-8 in code point order everywhere, but with Unicode's character classes, like {@code C.UTF-8}. */
        CODE_POINT_ORDER,
        /** UTF-8 with any other collation. */
        LINGUISTIC,
        /** An encoding other than UTF-8. */
        OTHER_ENCODING
    }

    @SuppressWarnings("unused")
    public PostgresDialect(Collation collation, SiteLocale locale) {}
}

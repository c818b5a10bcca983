package io.intarsia.rewriter.dialect;

import io.intarsia.rewriter.type.Collation;

/** The SQL of an H2 site. */
public final class H2Dialect extends Pending {
    /**
     * Describes a site.
     *
     * @param mode the compatibility mode, as {@code INFORMATION_SCHEMA.SETTINGS} gives it
     * @param exactText whether the database has no collation and no column that ignores case
     */
    @SuppressWarnings("unused")
    public H2Dialect(Collation collation, String mode, boolean exactText) {}
}

package io.intarsia.federation.site;

import io.intarsia.federation.rows.Rows;

/** A site's answer to a query, which comes some rows at a time. It closes itself after the last row. */
public interface SiteRows extends Rows {
    /** Whether the next row takes another round trip. */
    boolean needsFetch();

    /** Sets the number of rows that further round trips bring. */
    void resize(int rows);
}

package io.intarsia.federation.write.table;

import io.intarsia.rewriter.algebra.SiteSql;
import org.jspecify.annotations.Nullable;

/** A statement for a site, with a value for each of its parameters. */
@SuppressWarnings("ArrayRecordComponent")
public record SiteRequest(SiteSql sql, @Nullable Object[] values) {}

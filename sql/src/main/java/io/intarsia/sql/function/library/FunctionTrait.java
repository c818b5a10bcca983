package io.intarsia.sql.function.library;

/** How a scalar function differs from one that is immutable, strict and known to PostgreSQL sites. */
enum FunctionTrait {
    STABLE,
    VOLATILE,
    /** It is called with null arguments too. */
    TAKES_NULLS,
    /** No site may compute it: it belongs to the session or to the driver, or a site's locale would change it. */
    DRIVER_ONLY,
    /** It is stable if it has a timestamptz parameter, since it then reads the session's time zone. */
    ZONED
}

package io.intarsia.rewriter.schema;

import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A sequence of the federation, or one that the default site already had.
 *
 * @param id tells it from an earlier sequence of the same name, whose counter it must not inherit
 * @param first the counter's first value; empty to start beyond the values that the owner's rows hold
 * @param owner the identity or serial column that it feeds, and with which it is dropped
 * @param adopted where a site's own sequence hands out the values, so that other programs can share it
 */
public record Sequence(
        SchemaTableName name,
        String id,
        Options options,
        OptionalLong first,
        Optional<Owner> owner,
        Optional<Adopted> adopted) {
    /** What CREATE SEQUENCE states, with the defaults filled in. */
    public record Options(
            SqlType type, long start, long increment, long minimum, long maximum, long cache, boolean cycle) {}

    /** A column of a table. */
    public record Owner(SchemaTableName table, String column) {}

    /**
     * A site's own sequence.
     *
     * @param name in the site's SQL, qualified and quoted
     */
    public record Adopted(String site, String name) {}
}

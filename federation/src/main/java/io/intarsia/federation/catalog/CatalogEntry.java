package io.intarsia.federation.catalog;

import io.intarsia.sql.syntax.SchemaTableName;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A row of {@code intarsia_catalog}, which keeps what no site's catalog can hold.
 *
 * @param revision a number drawn anew at each change, by which other processes notice it
 * @param text empty if the object is gone, or if the sites say all there is to say about it
 */
public record CatalogEntry(Subject subject, long revision, Optional<String> text) {
    /** Of an entry about the whole federation. */
    public static final SchemaTableName NO_NAME = SchemaTableName.inPublic("");

    /** What a note can be about. The names are stored. */
    public enum Kind {
        TABLE,
        /**
         * A table whose copies may disagree, because a change has begun and not ended. It holds the revision and the
         * definition that the table had before. While it exists, the definition is not taken from the sites.
         */
        UNSETTLED,
        VIEW,
        SEQUENCE,
        TYPE,
        /** A change of layout that has begun and not ended. While it exists, the federation cannot be used. */
        RELAYOUT,
        /** The layouts that a table once had, and that a file must therefore not give it. */
        RETIRED
    }

    /** What a note is about. */
    public record Subject(Kind kind, SchemaTableName name) {}

    /** A note with a new revision. Revisions are small enough for the sum of millions of them to be a bigint. */
    public static CatalogEntry revised(Kind kind, SchemaTableName name, Optional<String> text) {
        return new CatalogEntry(
                new Subject(kind, name), ThreadLocalRandom.current().nextLong(1, 1L << 40), text);
    }
}

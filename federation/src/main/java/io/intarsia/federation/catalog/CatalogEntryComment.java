package io.intarsia.federation.catalog;

import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;

/**
 * A copy of a table's note, which is appended to the comment of each of its copies at other sites than the default one.
 * It is read only while the default site has never answered, and lets those copies be used until it does.
 *
 * @param referrers the tables whose foreign keys the driver must enforce when this one changes
 */
public record CatalogEntryComment(String definition, List<SchemaTableName> referrers) {
    private static final String START = "Intarsia's note, format 1:\n";

    /** A site's comment on a table, without the entry in it. */
    static Optional<String> strip(Optional<String> comment) {
        return comment.map(text -> text.contains(START)
                        ? text.substring(0, text.indexOf(START)).stripTrailing()
                        : text)
                .filter(text -> !text.isEmpty());
    }

    static Optional<CatalogEntryComment> in(Optional<String> comment) {
        return comment.filter(text -> text.contains(START))
                .map(text -> text.substring(text.indexOf(START) + START.length()))
                .map(text -> new CatalogEntryComment(text, CatalogEntryFormat.referrers(text)));
    }

    /** The comment for a copy of a table that has a note. */
    public static String comment(TableDefinition table, List<SchemaTableName> referrers) {
        return table.comment().map(text -> text + "\n\n").orElse("")
                + START
                + CatalogEntryFormat.of(table)
                + CatalogEntryFormat.ofReferrers(referrers);
    }
}

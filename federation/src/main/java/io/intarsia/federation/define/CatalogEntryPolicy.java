package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.MergedTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.connector.SiteCapability;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Decides whether a table needs a note, or whether its copies say all there is to say about it. */
final class CatalogEntryPolicy {
    private CatalogEntryPolicy() {}

    static boolean of(SchemaDefinitions definitions, MergedTable table) {
        SchemaTableName name = table.definition().name();
        if (table.places().stream()
                        .anyMatch(place -> !place.has(SiteCapability.EXACT_DEFINITIONS)
                                || !place.fragment().columns().isEmpty())
                || !definitions.locations().followers(name).isEmpty()
                || !referrers(definitions, name).isEmpty()) {
            return true;
        }
        try {
            return definitions
                    .withoutNote(name)
                    .map(unaided -> !outline(unaided.definition()).equals(outline(table.definition())))
                    .orElse(true);
        } catch (SqlError unreadableWithoutNote) {
            return true;
        }
    }

    /** The other tables that refer to this one by a foreign key which the sites do not enforce. */
    static List<SchemaTableName> referrers(SchemaDefinitions definitions, SchemaTableName table) {
        return definitions.referencesTo(table).stream()
                .filter(key -> !key.enforcedBySites() && !key.table().equals(table))
                .map(ForeignKey::table)
                .distinct()
                .toList();
    }

    /** A definition without the text of its expressions, which a site prints in its own way. Those of a
     * unique index stay, because ON CONFLICT names it by them. */
    private static List<Object> outline(TableDefinition table) {
        return List.of(
                table.columns().stream()
                        .map(column -> column.filledBy(
                                column.generation(),
                                column.expression()
                                        .map(text -> column.sequence()
                                                .map(SchemaTableName::toString)
                                                .orElse(""))))
                        .toList(),
                table.indexes().stream()
                        .map(index -> index.simple() || index.unique() ? index : index.name())
                        .collect(Collectors.toSet()),
                table.checks().stream().map(CheckDefinition::name).collect(Collectors.toSet()),
                Set.copyOf(table.foreignKeys()),
                table.comment());
    }
}

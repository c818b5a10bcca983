package io.intarsia.federation.catalog;

import io.intarsia.config.TableLayout;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.dependency.Dependencies.Access;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Says whether code at a site, which reads and writes that site's relations past the driver, does what it would do in one database. */
final class SiteLocalAccessCheck {
    private final SchemaDefinitions definitions;
    private final TableLocations locations;
    private final String site;
    private final SiteTraits traits;

    SiteLocalAccessCheck(SchemaDefinitions definitions, String site) {
        this.definitions = definitions;
        this.locations = definitions.locations();
        this.site = site;
        this.traits = definitions.traits(site);
    }

    /** What is wrong with an access, such as {@code reads table "item", of which site "a" holds only a part}. */
    Optional<String> fault(Access access) {
        boolean writes = access.operation() != RelationOperation.SELECT;
        List<TableLocations.Location> copies = copies(access.relation()).toList();
        Optional<String> fault = copies.isEmpty()
                ? unlistedFault(access)
                : copies.stream()
                        .flatMap(copy -> fault(copy, writes).or(() -> bypassed(copy.table(), access)).stream())
                        .findFirst();
        return fault.map(rest -> (writes ? "writes to " : "reads ") + rest);
    }

    /** What code that may use any relation could get wrong here, if anything. */
    Optional<String> anyFault() {
        return locations.at(site).stream()
                .filter(copy -> locations.of(copy.table()).size() > 1)
                .flatMap(copy -> fault(copy, true).stream())
                .findFirst()
                .map(rest -> "may use " + rest);
    }

    /** Whether the federation shows the relation. Sites may keep others, such as logs, for themselves. */
    boolean isVisible(RelationName relation) {
        return copies(relation).findAny().isPresent() || (isDefaultSite() && isInDefaultSchema(relation));
    }

    boolean isInDefaultSchema(RelationName relation) {
        return relation.schema().isEmpty() || relation.schema().equals(traits.schema());
    }

    private Stream<TableLocations.Location> copies(RelationName relation) {
        return locations.at(site).stream()
                .filter(copy -> traits.key(copy.name().schema(), copy.name().table())
                        .equals(traits.key(
                                relation.schema().isEmpty() ? copy.name().schema() : relation.schema(),
                                relation.name())));
    }

    private Optional<String> fault(TableLocations.Location copy, boolean writes) {
        TableLayout table = locations.table(copy.table());
        // A fragment's own name means that fragment's rows in the federation too.
        boolean meansFragment = copy.name().table().equals(copy.fragment().name())
                && !copy.fragment().name().equals(table.name());
        if (table.fragments().size() > 1 && (writes || !meansFragment)) {
            return Optional.of(title(copy.table()) + ", of which site \"" + site + "\" holds only a part");
        } else if (writes && copy.fragment().sites().size() > 1) {
            return Optional.of(title(copy.table()) + ", which has copies at other sites");
        }
        return Optional.empty();
    }

    private Optional<String> unlistedFault(Access access) {
        RelationName relation = access.relation();
        SchemaTableName name = SchemaTableName.inPublic(relation.name());
        if (!isInDefaultSchema(relation)) {
            return Optional.empty();
        }
        if (definitions.sequences().containsKey(name)) {
            return definitions
                            .sequences()
                            .get(name)
                            .adopted()
                            .filter(own -> own.site().equals(site))
                            .isPresent()
                    ? Optional.empty()
                    : Optional.of("sequence \"" + name + "\", which the federation keeps elsewhere");
        }
        boolean elsewhere = locations.isListed(name)
                || (!isDefaultSite()
                        && definitions
                                .tableIfReadable(name)
                                .filter(table -> !table.view())
                                .isPresent());
        if (elsewhere) {
            return Optional.of(title(name) + ", which the federation keeps elsewhere");
        }
        return isDefaultSite() ? bypassed(name, access) : Optional.empty();
    }

    /** The fault of a direct write to a table that has one copy, if it escapes a rule that the driver keeps. */
    private Optional<String> bypassed(SchemaTableName name, Access access) {
        RelationOperation operation = access.operation();
        boolean inserts = operation == RelationOperation.INSERT;
        boolean deletes = operation == RelationOperation.DELETE || operation == RelationOperation.TRUNCATE;
        return Optional.of(name)
                .filter(any -> operation != RelationOperation.SELECT)
                .flatMap(definitions::tableIfReadable)
                .filter(table -> (!deletes && !isWhollyAtSite(table))
                        || referring(table.definition()).anyMatch(columns -> inserts || access.maySet(columns))
                        || referredTo(table.definition()).anyMatch(columns -> deletes || access.maySet(columns)))
                .map(table -> title(name) + ", some of whose constraints or defaults only the driver knows");
    }

    /** Whether the copy has all the table's defaults, checks and indexes. */
    private boolean isWhollyAtSite(MergedTable table) {
        TableDefinition whole = table.definition();
        return !table.noted()
                || definitions
                        .withoutNote(whole.name())
                        .map(MergedTable::definition)
                        .filter(own -> fills(own).equals(fills(whole))
                                && own.checks().size() == whole.checks().size()
                                && own.indexes().size() == whole.indexes().size())
                        .isPresent();
    }

    private static List<List<Object>> fills(TableDefinition table) {
        return table.columns().stream()
                .map(column ->
                        List.<Object>of(column.generation(), column.expression().isPresent()))
                .toList();
    }

    /** The columns of each reference from the table that the driver enforces. */
    private Stream<List<String>> referring(TableDefinition table) {
        return Stream.concat(
                table.foreignKeys().stream()
                        .filter(key -> !key.enforcedBySites())
                        .map(ForeignKey::columns),
                locations.table(table.name()).follows().stream().map(TableLayout.Follows::columns));
    }

    /** The same for those to the table. */
    private Stream<List<String>> referredTo(TableDefinition table) {
        return Stream.concat(
                definitions.referencesTo(table.name()).stream()
                        .filter(key -> !key.enforcedBySites())
                        .map(ForeignKey::referencedColumns),
                locations.followers(table.name()).stream().map(follower -> table.keyColumns()));
    }

    private boolean isDefaultSite() {
        return site.equals(locations.layout().defaultSite());
    }

    private static String title(SchemaTableName table) {
        return "table \"" + table + "\"";
    }
}

package io.intarsia.federation.catalog;

import io.intarsia.config.FragmentLayout;
import io.intarsia.error.SqlError;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.SiteCapability;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.ObjectNames;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One copy of a fragment, and what its site has there.
 *
 * @param stored empty if the site has no such table, or has not answered
 * @param silence why the site has not answered
 */
public record PhysicalTable(
        TableLocations.Location location,
        Connector connector,
        SiteTraits traits,
        Optional<StoredTable> stored,
        Optional<SqlError> silence) {
    public String site() {
        return location.site();
    }

    public FragmentLayout fragment() {
        return location.fragment();
    }

    public boolean has(SiteCapability capability) {
        return connector().metadata().has(capability);
    }

    /** The table's name in the site's SQL. */
    public String sqlName() {
        return stored.map(StoredTable::sqlName).orElseGet(() -> traits.quote(location.name()));
    }

    /** The name by which the site's other objects refer to the table, if it exists. */
    public Optional<RelationName> relation() {
        return stored.map(
                table -> new RelationName(table.name().schema(), table.name().name()));
    }

    /** What tells this table from all others at any site. */
    public List<String> address() {
        return traits.address(location.name());
    }

    /** A column as the site describes it. */
    public Optional<ColumnDefinition> column(String name) {
        return stored.flatMap(table -> table.definition().column(traits.fold(name)));
    }

    /** Whether the copy has all these columns as part of its fragment. */
    public boolean holds(List<String> columns) {
        List<String> listed = fragment().columns();
        return listed.isEmpty()
                || columns.stream()
                        .allMatch(name -> listed.contains(name) || column(name).isPresent());
    }

    /** How a column is stored, or will be. */
    public FragmentCopy.StoredColumn storage(String column) {
        return stored.map(table -> table.columns().get(traits.fold(column)))
                .orElseGet(() -> new FragmentCopy.StoredColumn(traits.quote(column), "{0}"));
    }

    /** The name that a constraint or index of the table gets here. */
    public String physicalName(String name) {
        return ObjectNames.physical(
                name, location.table().name(), location.name().table());
    }

    /** The site's own index for one of the table's: the one of that name, or else one just like it. */
    public Optional<IndexDefinition> index(IndexDefinition index) {
        List<String> columns = index.columns().stream().map(traits::fold).toList();
        return find(
                TableDefinition::indexes,
                IndexDefinition::name,
                index.name(),
                own -> own.kind() == index.kind()
                        && own.simple()
                        && index.simple()
                        && own.columns().equals(columns));
    }

    public Optional<CheckDefinition> check(CheckDefinition check) {
        return find(
                TableDefinition::checks,
                CheckDefinition::name,
                check.name(),
                own -> SqlText.outline(own.condition()).equals(SqlText.outline(check.condition())));
    }

    /** The site's own foreign key of that name, or else an unnamed one on the same columns. */
    public Optional<ForeignKey> foreignKey(ForeignKey key) {
        List<String> columns = key.columns().stream().map(traits::fold).toList();
        return find(
                TableDefinition::foreignKeys,
                ForeignKey::name,
                key.name(),
                own -> own.columns().equals(columns)
                        && isAlike(own.onDelete(), key.onDelete())
                        && isAlike(own.onUpdate(), key.onUpdate()));
    }

    /** A site whose definitions are not exact may give RESTRICT for NO ACTION, as H2 2.3 does. */
    private boolean isAlike(ForeignKey.Reaction own, ForeignKey.Reaction other) {
        return own == other
                || (!has(SiteCapability.EXACT_DEFINITIONS)
                        && own == ForeignKey.Reaction.RESTRICT
                        && other == ForeignKey.Reaction.NO_ACTION);
    }

    /** Whether the site's constraint or index bears the name that one of the table's gets here. */
    public boolean bears(String ownName, String name) {
        return ownName.equals(traits.fold(physicalName(name))) || ownName.equals(traits.fold(name));
    }

    private <T> Optional<T> find(
            Function<TableDefinition, List<T>> objects, Function<T, String> nameOf, String name, Predicate<T> alike) {
        List<T> own = stored.map(table -> objects.apply(table.definition())).orElse(List.of());
        return own.stream()
                .filter(each -> bears(nameOf.apply(each), name))
                .findFirst()
                .or(() -> own.stream().filter(alike).findFirst());
    }

    @Override
    public String toString() {
        return location.name().toString();
    }
}

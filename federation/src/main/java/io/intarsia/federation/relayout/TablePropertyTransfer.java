package io.intarsia.federation.relayout;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.TableLocations;
import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.catalog.objects.TableProperties;
import io.intarsia.federation.catalog.objects.TableProperties.Grant;
import io.intarsia.federation.catalog.objects.TablePropertyCatalog;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.transaction.Sites;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Accounts for all that the old copies have beside what their table's definition says. Rights go to the new copies. Tuning
 * does not, which the plan tells. Anything else would be lost, and so stops the relayout before it begins.
 */
final class TablePropertyTransfer {
    private final SchemaDefinitions old;
    private final Sites sites;
    private final Map<String, Set<String>> roles = new HashMap<>();
    private final Map<List<String>, List<String>> grants = new HashMap<>();
    private final List<String> losses = new ArrayList<>();
    private final List<String> remarks = new ArrayList<>();

    TablePropertyTransfer(RelayoutPlan layouts, Sites sites) {
        this.old = layouts.before().definitions();
        this.sites = sites;
        layouts.moves().forEach(this::examine);
        if (!losses.isEmpty()) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("the relayout would lose " + String.join("; ", losses)
                    + ". Remove these first, or leave their tables where they are. Nothing has changed");
        }
    }

    /** What the operator should know before going ahead. */
    List<String> remarks() {
        return remarks;
    }

    /** The statements that give a copy, under the name with which it is built, the rights of the old ones. */
    List<String> grants(PhysicalTable staged) {
        return grants.getOrDefault(staged.address(), List.of());
    }

    private void examine(TableMove move) {
        Map<PhysicalTable, TableProperties> found = new LinkedHashMap<>();
        for (PhysicalTable place :
                Stream.concat(move.dropped().stream(), move.kept().stream()).toList()) {
            PhysicalTable former = old.places(move.name()).stream()
                    .filter(each -> each.address().equals(place.address()))
                    .findFirst()
                    .orElseThrow();
            found.put(
                    former,
                    sites.site(former.site())
                            .aside(connection -> catalog(former).read(connection, former.sqlName())));
        }
        // Where copies are only dropped, a rule lives on if a copy that is kept has it too.
        Set<String> surviving = found.keySet().stream()
                .filter(place -> move.built().isEmpty() && !move.dropped().contains(place))
                .flatMap(place -> rules(move, place, requireNonNull(found.get(place))))
                .collect(Collectors.toSet());
        found.forEach((place, properties) -> {
            rules(move, place, properties)
                    .filter(rule -> !surviving.contains(rule))
                    .forEach(rule -> losses.add(rule + ", which " + place + " has"));
            if (move.dropped().contains(place)) {
                examineReferrers(move, place, properties);
                Stream.concat(properties.tuning().stream(), ownChecks(move.definition(), place))
                        .forEach(setting -> remarks.add("not carried over from " + place + ": " + setting));
            }
        });
        for (PhysicalTable target : move.built()) {
            found.entrySet().stream()
                    .filter(source -> source.getKey().site().equals(target.site()))
                    .findFirst()
                    .or(() -> found.entrySet().stream().findFirst())
                    .ifPresent(source -> carry(source.getValue().grants(), move, target));
        }
    }

    private Stream<String> rules(TableMove move, PhysicalTable place, TableProperties properties) {
        Stream<String> memberships = properties.parents().stream()
                .filter(parent -> old.tables().stream()
                        .flatMap(table -> table.places().stream())
                        .anyMatch(shown -> isAt(shown, place.site(), parent)))
                .map(parent -> "the place among the rows of \"" + parent.name() + "\"");
        return Stream.of(properties.rules().stream(), memberships, objects(place), ownKeys(move.definition(), place))
                .flatMap(descriptions -> descriptions)
                .distinct();
    }

    private static boolean isAt(PhysicalTable place, String site, RelationName relation) {
        return place.site().equals(site) && place.relation().equals(Optional.of(relation));
    }

    /** Triggers and policies are among the rules already, with those that are off. */
    private Stream<String> objects(PhysicalTable place) {
        return old.objectsOn(place, SiteObject.class).stream().flatMap(object -> {
            if (object instanceof SiteObject.Constraint constraint) {
                return Stream.of("that " + constraint.describe());
            }
            return object instanceof SiteObject.NondeterministicCollation collation
                    ? Stream.of("collation \"" + collation.name() + "\" of column \"" + collation.column() + "\"")
                    : Stream.empty();
        });
    }

    /** The keys and foreign keys of a copy that are not the table's. */
    private Stream<String> ownKeys(TableDefinition table, PhysicalTable place) {
        TableDefinition own = place.stored().orElseThrow().definition();
        return Stream.concat(
                own.indexes().stream()
                        .filter(index ->
                                index.unique() && !TableLocations.isReserved(SchemaTableName.inPublic(index.name())))
                        .filter(index -> table.indexes().stream()
                                .noneMatch(known -> place.index(known).equals(Optional.of(index))
                                        || (known.unique() && known.items().equals(index.items()))))
                        .map(index -> "key \"" + index.name() + "\""),
                own.foreignKeys().stream()
                        .filter(key -> table.foreignKeys().stream()
                                .noneMatch(known -> place.foreignKey(known).equals(Optional.of(key))))
                        .map(key -> "foreign key \"" + key.name() + "\""));
    }

    /** A check that only some copies have mostly repeats the predicate of a fragment, which the new layout replaces. */
    private Stream<String> ownChecks(TableDefinition table, PhysicalTable place) {
        return place.stored().orElseThrow().definition().checks().stream()
                .filter(check -> table.checks().stream()
                        .noneMatch(known -> place.check(known).equals(Optional.of(check))))
                .map(check -> "check \"" + check.name() + "\", which not all copies have");
    }

    /** The site drops its foreign keys to a copy with it, so each must be one that the driver can enforce as it is. */
    private void examineReferrers(TableMove move, PhysicalTable place, TableProperties properties) {
        for (TableProperties.Referrer referrer : properties.referrers()) {
            boolean known = old.referencesTo(move.name()).stream()
                    .map(ForeignKey::table)
                    .flatMap(table -> old.places(table).stream())
                    .anyMatch(child -> isAt(child, place.site(), referrer.table()));
            boolean special = old.objects(place.site()).on(referrer.table(), SiteObject.Constraint.class).stream()
                    .anyMatch(constraint -> constraint.name().equals(referrer.constraint()));
            if (!known || special) {
                losses.add("foreign key \"" + referrer.constraint() + "\" from \""
                        + referrer.table().schema() + "." + referrer.table().name() + "\" to " + place);
            }
        }
    }

    private void carry(List<Grant> rights, TableMove move, PhysicalTable target) {
        PhysicalTable staged = RelayoutStaging.placeFor(target);
        List<String> held =
                TableMove.names(TableMove.fragment(move.to(), target).columns());
        List<String> statements = new ArrayList<>();
        for (Grant grant : rights) {
            Optional<List<String>> sql = catalog(target)
                    .grant(
                            grant,
                            staged.sqlName(),
                            grant.grantee().map(target.traits()::quote).orElse("PUBLIC"))
                    .filter(any -> grant.grantee()
                            .map(role -> roles(target).contains(role))
                            .orElse(true));
            if (grant.column().map(held::contains).orElse(true)) {
                sql.ifPresent(statements::addAll);
                String loss = "the rights of "
                        + grant.grantee().map(role -> "role \"" + role + "\"").orElse("PUBLIC") + " to table \""
                        + move.name() + "\", which cannot be given at site \"" + target.site() + "\"";
                if (sql.isEmpty() && !losses.contains(loss)) {
                    losses.add(loss);
                }
            }
        }
        grants.put(staged.address(), statements);
    }

    private Set<String> roles(PhysicalTable place) {
        return roles.computeIfAbsent(place.site(), site -> sites.site(site).aside(catalog(place)::roles));
    }

    private static TablePropertyCatalog catalog(PhysicalTable place) {
        return place.traits().properties();
    }
}

package io.intarsia.federation.catalog;

import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.catalog.objects.SiteObject.Policy;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The row-level security that a table's copies apply to the current user. Each site applies its own. */
public final class TablePolicies {
    private static final int USING = 0;
    private static final int WITH_CHECK = 1;

    private final SchemaDefinitions definitions;
    private final SchemaTableName table;
    private final List<PhysicalTable> places;

    public TablePolicies(SchemaDefinitions definitions, SchemaTableName table) {
        this.definitions = definitions;
        this.table = table;
        this.places = definitions.places(table).stream()
                .filter(place -> place.stored().isPresent())
                .toList();
    }

    /** The first copy at which policies apply. */
    public Optional<PhysicalTable> guarded() {
        return places.stream().filter(this::isActive).findFirst();
    }

    /** The names of a copy's policies, as an aside in a sentence. */
    public String names(PhysicalTable place) {
        List<Policy> policies = definitions.objectsOn(place, Policy.class);
        return policies.isEmpty()
                ? ""
                : policies.stream()
                        .map(policy -> '"' + policy.name() + '"')
                        .collect(Collectors.joining(", ", policies.size() == 1 ? " (policy " : " (policies ", ")"));
    }

    /** Whether there may be rows that the user can neither see, lock nor delete. */
    public boolean hideRows() {
        return Stream.of(RelationOperation.SELECT, RelationOperation.UPDATE, RelationOperation.DELETE)
                .anyMatch(this::hideRowsFrom);
    }

    public boolean hideRowsFrom(RelationOperation operation) {
        return places.stream().filter(this::isActive).anyMatch(place -> {
            Set<String> conditions = conditions(place, operation, USING);
            return !conditions.contains("or true") || conditions.stream().anyMatch(text -> text.startsWith("and "));
        });
    }

    /** Whether two operations may be allowed on different rows. For an INSERT those are the new rows. */
    public boolean differ(RelationOperation first, RelationOperation second) {
        return places.stream()
                .filter(this::isActive)
                .anyMatch(place -> !conditions(place, first, first == RelationOperation.INSERT ? WITH_CHECK : USING)
                        .equals(conditions(place, second, USING)));
    }

    /** Why the sites' policies would not do for an operation what those of one table would. */
    public Optional<StatementRestriction> restriction(RelationOperation operation, String refused) {
        return guarded()
                .flatMap(guarded -> places.stream()
                        .filter(other -> !isActive(other) || disagree(guarded, other, operation))
                        .findFirst()
                        .map(other -> new StatementRestriction(
                                refused,
                                "the row-level security of " + guarded + " is not that of " + other,
                                "give every copy the same policies",
                                true))
                        .or(() -> places.stream()
                                .flatMap(place -> policies(place, operation)
                                        .flatMap(policy -> new DependencyClosure(
                                                        definitions, place.site(), policy.uses())
                                                        .fault()
                                                        .map(fault -> new StatementRestriction(
                                                                refused,
                                                                "policy \"" + policy.name() + "\" at site \""
                                                                        + place.site() + "\" " + fault,
                                                                "copy that table whole to each site of \"" + table
                                                                        + "\"",
                                                                true))
                                                        .stream()))
                                .findFirst()));
    }

    private boolean disagree(PhysicalTable first, PhysicalTable second, RelationOperation operation) {
        boolean readable = Stream.concat(policies(first, operation), policies(second, operation))
                .allMatch(policy -> policy.conditions().isPresent());
        return readable
                && Stream.of(USING, WITH_CHECK)
                        .anyMatch(clause ->
                                !conditions(first, operation, clause).equals(conditions(second, operation, clause)));
    }

    private boolean isActive(PhysicalTable place) {
        return definitions.objectsOn(place, SiteObject.RowSecurity.class).stream()
                .anyMatch(SiteObject.RowSecurity::active);
    }

    private Stream<Policy> policies(PhysicalTable place, RelationOperation operation) {
        return definitions.objectsOn(place, Policy.class).stream()
                .filter(policy -> policy.operations().contains(operation));
    }

    /** Each condition after the word that joins it to the others. Without WITH CHECK, USING serves for both. */
    private Set<String> conditions(PhysicalTable place, RelationOperation operation, int clause) {
        return policies(place, operation)
                .map(policy -> (policy.permissive() ? "or " : "and ")
                        + policy.conditions()
                                .map(texts -> texts.get(texts.get(clause).isEmpty() ? USING : clause))
                                .orElse(policy.name()))
                .collect(Collectors.toSet());
    }
}

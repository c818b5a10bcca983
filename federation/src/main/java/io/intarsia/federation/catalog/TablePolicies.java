package io.intarsia.federation.catalog;

import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.catalog.objects.SiteObject.Policy;
import io.intarsia.sql.dependency.Operation;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The row-level security that a table's copies apply to the current user. Each site applies its own. */
public final class TablePolicies {
    private static final int USING = 0;
    private static final int WITH_CHECK = 1;

    private final Definitions definitions;
    private final String table;
    private final List<Place> places;

    public TablePolicies(Definitions definitions, String table) {
        this.definitions = definitions;
        this.table = table;
        this.places = definitions.places(table).stream()
                .filter(place -> place.stored().isPresent())
                .toList();
    }

    /** The first copy at which policies apply. */
    public Optional<Place> guarded() {
        return places.stream().filter(this::isActive).findFirst();
    }

    /** The names of a copy's policies, as an aside in a sentence. */
    public String names(Place place) {
        List<Policy> policies = definitions.objectsOn(place, Policy.class);
        return policies.isEmpty()
                ? ""
                : policies.stream()
                        .map(policy -> '"' + policy.name() + '"')
                        .collect(Collectors.joining(", ", policies.size() == 1 ? " (policy " : " (policies ", ")"));
    }

    /** Whether there may be rows that the user can neither see, lock nor delete. */
    public boolean hideRows() {
        return Stream.of(Operation.SELECT, Operation.UPDATE, Operation.DELETE).anyMatch(this::hideRowsFrom);
    }

    public boolean hideRowsFrom(Operation operation) {
        return places.stream().filter(this::isActive).anyMatch(place -> {
            Set<String> conditions = conditions(place, operation, USING);
            return !conditions.contains("or true") || conditions.stream().anyMatch(text -> text.startsWith("and "));
        });
    }

    /** Whether two operations may be allowed on different rows. For an INSERT those are the new rows. */
    public boolean differ(Operation first, Operation second) {
        return places.stream()
                .filter(this::isActive)
                .anyMatch(place -> !conditions(place, first, first == Operation.INSERT ? WITH_CHECK : USING)
                        .equals(conditions(place, second, USING)));
    }

    /** Why the sites' policies would not do for an operation what those of one table would. */
    public Optional<Restriction> restriction(Operation operation, String refused) {
        return guarded()
                .flatMap(guarded -> places.stream()
                        .filter(other -> !isActive(other) || disagree(guarded, other, operation))
                        .findFirst()
                        .map(other -> new Restriction(
                                refused,
                                "the row-level security of " + guarded + " is not that of " + other,
                                "give every copy the same policies",
                                true))
                        .or(() -> places.stream()
                                .flatMap(place -> policies(place, operation)
                                        .flatMap(policy -> new DependencyClosure(
                                                        definitions, place.site(), policy.uses())
                                                        .fault()
                                                        .map(fault -> new Restriction(
                                                                refused,
                                                                "policy \"" + policy.name() + "\" at site \""
                                                                        + place.site() + "\" " + fault,
                                                                "copy that table whole to each site of \"" + table
                                                                        + "\"",
                                                                true))
                                                        .stream()))
                                .findFirst()));
    }

    private boolean disagree(Place first, Place second, Operation operation) {
        boolean readable = Stream.concat(policies(first, operation), policies(second, operation))
                .allMatch(policy -> policy.conditions().isPresent());
        return readable
                && Stream.of(USING, WITH_CHECK)
                        .anyMatch(clause ->
                                !conditions(first, operation, clause).equals(conditions(second, operation, clause)));
    }

    private boolean isActive(Place place) {
        return definitions.objectsOn(place, SiteObject.RowSecurity.class).stream()
                .anyMatch(SiteObject.RowSecurity::active);
    }

    private Stream<Policy> policies(Place place, Operation operation) {
        return definitions.objectsOn(place, Policy.class).stream()
                .filter(policy -> policy.operations().contains(operation));
    }

    /** Each condition after the word that joins it to the others. Without WITH CHECK, USING serves for both. */
    private Set<String> conditions(Place place, Operation operation, int clause) {
        return policies(place, operation)
                .map(policy -> (policy.permissive() ? "or " : "and ")
                        + policy.conditions()
                                .map(texts -> texts.get(texts.get(clause).isEmpty() ? USING : clause))
                                .orElse(policy.name()))
                .collect(Collectors.toSet());
    }
}

package io.intarsia.federation.catalog;

import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.catalog.objects.SiteObject.Trigger;
import io.intarsia.federation.catalog.objects.SiteObjects;
import io.intarsia.federation.catalog.objects.SiteRoutine;
import io.intarsia.sql.dependency.Dependencies;
import io.intarsia.sql.dependency.Dependencies.Access;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** All that an object may use when its site runs it, through any number of views, routines, triggers and defaults. */
public final class DependencyClosure {
    /** Dependencies that are yet to be followed, and the object that has them if it is not the first. */
    private record Pending(Dependencies uses, Optional<String> user) {}

    private final SiteObjects objects;
    private final SiteLocalAccessCheck local;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private final Set<Access> accesses = new LinkedHashSet<>();
    private final Map<String, SiteRoutine> routines = new HashMap<>();
    private Optional<String> fault = Optional.empty();
    private boolean changesTables;
    private boolean raises;

    public DependencyClosure(SchemaDefinitions definitions, String site, Dependencies start) {
        this.objects = definitions.objects(site);
        this.local = new SiteLocalAccessCheck(definitions, site);
        pending.add(new Pending(start, Optional.empty()));
        while (!pending.isEmpty()) {
            follow(pending.remove());
        }
    }

    /** Why the site alone cannot give the right result, as the rest of a sentence about the object. */
    public Optional<String> fault() {
        return fault;
    }

    /** Whether running it, or not running it, can show in the federation: by a changed table or by an error. */
    public boolean hasEffect() {
        return changesTables || raises;
    }

    public Stream<RelationName> relations() {
        return accesses.stream().map(Access::relation).distinct();
    }

    Stream<SiteRoutine> routines() {
        return routines.values().stream();
    }

    private void follow(Pending next) {
        Dependencies uses = next.uses();
        raises |= uses.raises();
        uses.unknown().ifPresent(reason -> {
            changesTables = true;
            local.anyFault().ifPresent(rest -> blame(next, reason + " and so " + rest));
        });
        for (Access access : uses.accesses()) {
            if (accesses.add(access)) {
                local.fault(access).ifPresent(found -> blame(next, found));
                changesTables |= access.operation() != RelationOperation.SELECT && local.isVisible(access.relation());
                objects.on(access.relation(), SiteObject.class).forEach(object -> follow(object, access, next));
            }
        }
        uses.routines().stream()
                .flatMap(name -> objects.routines(name).stream())
                .filter(routine -> routines.putIfAbsent(routine.signature(), routine) == null)
                .forEach(routine -> add(routine.uses(), routine.signature()));
    }

    private void follow(SiteObject object, Access access, Pending user) {
        RelationOperation operation = access.operation();
        String table = " of \"" + object.relation().name() + "\"";
        if (object instanceof SiteObject.ViewDefinition view) {
            String title = "view \"" + view.relation().name() + "\"";
            add(view.uses(), title);
            if (operation != RelationOperation.SELECT && !view.materialized() && !isIntercepted(access)) {
                view.uses()
                        .accesses()
                        .forEach(base -> add(Dependencies.on(base.relation(), List.of(operation)), title));
            }
        } else if (object instanceof Trigger trigger && trigger.operations().contains(operation)) {
            add(trigger.uses(), trigger.title() + table);
        } else if (object instanceof SiteObject.Policy policy) {
            add(policy.uses(), "policy \"" + policy.name() + "\"" + table);
        } else if (object instanceof SiteObject.StoredExpression expression
                && (operation == RelationOperation.INSERT
                        || (operation == RelationOperation.UPDATE && !expression.isDefault()))) {
            add(expression.uses(), expression.title() + table);
        } else if (object instanceof SiteObject.Propagation propagation) {
            pending.add(
                    new Pending(Dependencies.on(propagation.other(), propagated(propagation, operation)), user.user()));
        }
    }

    /** Whether a write to a view runs a trigger or a rule in place of reaching the view's table. */
    private boolean isIntercepted(Access access) {
        return objects.on(access.relation(), Trigger.class).stream()
                .anyMatch(trigger -> trigger.operations().contains(access.operation())
                        && (trigger.timing() == Trigger.Timing.BEFORE_ROW
                                || trigger.effect().maySkip(access.operation())));
    }

    private static List<RelationOperation> propagated(SiteObject.Propagation propagation, RelationOperation operation) {
        return switch (propagation.link()) {
            case CHILD, PARENT -> List.of(operation);
            case ON_DELETE ->
                operation == RelationOperation.DELETE
                        ? List.of(RelationOperation.DELETE, RelationOperation.UPDATE)
                        : List.of();
            case ON_UPDATE -> operation == RelationOperation.UPDATE ? List.of(operation) : List.of();
        };
    }

    private void add(Dependencies uses, String user) {
        pending.add(new Pending(uses, Optional.of(user)));
    }

    private void blame(Pending culprit, String deed) {
        if (fault.isEmpty()) {
            fault = Optional.of(
                    culprit.user().map(user -> "uses " + user + ", which ").orElse("") + deed);
        }
    }
}

package io.intarsia.federation.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.objects.SiteObject;
import io.intarsia.federation.catalog.objects.SiteObject.ViewDefinition;
import io.intarsia.federation.catalog.objects.SiteObjects;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.dependency.Dependencies;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.dependency.RelationOperation;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The views that the default site already had. One that needs nothing beyond that site is used there, like a table. Any
 * other is expanded: the driver binds its query like that of a view of its own, so that it covers the whole tables.
 */
public final class SiteViews {
    private static final List<RelationOperation> READING = List.of(RelationOperation.SELECT);

    private final SchemaSnapshot schema;
    private final String site;
    private final SiteObjects objects;
    private final Map<List<Object>, Optional<String>> faults = new ConcurrentHashMap<>();
    private final Map<String, Optional<String>> bindingFaults = new ConcurrentHashMap<>();

    SiteViews(SchemaSnapshot schema, SchemaDefinitions definitions) {
        this.schema = schema;
        this.site = definitions.locations().layout().defaultSite();
        this.objects = definitions.objects(site);
    }

    /** Whether the relation is such a view, and must be expanded to be read. */
    boolean isExpanded(SchemaTableName name) {
        return find(name).flatMap(view -> fault(view, READING)).isPresent();
    }

    /** The view, if it is expanded to be read. It fails if that is needed and cannot be done. */
    Optional<View> toRead(SchemaTableName name) {
        return expanded(name, READING);
    }

    /** The same for writing. */
    Optional<View> toWrite(SchemaTableName name) {
        return expanded(name, RelationOperation.ON_ROWS);
    }

    /** What is refused of a view. */
    public Stream<StatementRestriction> restrictions(SchemaTableName name) {
        return find(name)
                .flatMap(view -> restriction(view, READING).or(() -> restriction(view, RelationOperation.ON_ROWS)))
                .stream();
    }

    /** A view of the default site that the federation shows. */
    public Optional<ViewDefinition> find(SchemaTableName name) {
        return objects
                .on(new RelationName(schema.definitions().traits(site).schema(), name.name()), ViewDefinition.class)
                .stream()
                .findFirst()
                .filter(view -> name.isInPublic()
                        && schema.definitions()
                                .tableIfReadable(name)
                                .filter(MergedTable::view)
                                .isPresent());
    }

    /** Why the driver could not stand in for the site in reading and writing a view, apart from its query. */
    public Optional<String> obstacle(ViewDefinition view) {
        return readingObstacle(view).or(() -> writingObstacle(view));
    }

    private Optional<View> expanded(SchemaTableName name, List<RelationOperation> operations) {
        return find(name).filter(view -> fault(view, operations).isPresent()).map(view -> {
            if (Collections.disjoint(view.granted(), operations)) {
                throw SqlState.INSUFFICIENT_PRIVILEGE.error("permission denied for view " + name);
            }
            restriction(view, operations).ifPresent(restriction -> {
                throw restriction.error();
            });
            return new View(name, shape(view).columnNames(), query(view));
        });
    }

    private Optional<StatementRestriction> restriction(ViewDefinition view, List<RelationOperation> operations) {
        boolean reading = operations.equals(READING);
        return fault(view, operations)
                .flatMap(fault -> (reading ? readingObstacle(view) : obstacle(view))
                        .or(() -> bindingFault(view))
                        .map(obstacle -> new StatementRestriction(
                                (reading ? "reading" : "writing to") + " view \""
                                        + view.relation().name() + "\"",
                                "at site \"" + site + "\" it " + fault
                                        + ", and the driver cannot take its place, since " + obstacle,
                                "use its tables instead, or drop it and create it through the driver",
                                true)));
    }

    private Optional<String> fault(ViewDefinition view, List<RelationOperation> operations) {
        return faults.computeIfAbsent(
                List.of(view.relation(), operations),
                key -> closure(Dependencies.on(view.relation(), operations))
                        .fault()
                        .map(fault ->
                                fault.replace("uses view \"" + view.relation().name() + "\", which ", "")));
    }

    private Optional<String> readingObstacle(ViewDefinition view) {
        SiteLocalAccessCheck local = new SiteLocalAccessCheck(schema.definitions(), site);
        List<RelationName> reached = closure(view.uses()).relations().toList();
        if (view.materialized()) {
            return Optional.of("it is materialized");
        } else if (reached.stream().anyMatch(view.relation()::mayBe)) {
            return Optional.of("it is defined by way of itself");
        } else if (!view.uses().accesses().stream().allMatch(access -> local.isInDefaultSchema(access.relation()))) {
            return Optional.of("it reads another schema");
        }
        return reached.stream()
                .filter(table -> view.runsAsAnother()
                        && !objects.on(table, SiteObject.RowSecurity.class).isEmpty())
                .findFirst()
                .map(table -> "it reads table \"" + table.name() + "\" under the policies of the view's owner");
    }

    private Optional<String> writingObstacle(ViewDefinition view) {
        List<RelationName> views = Stream.concat(
                        Stream.of(view.relation()), closure(view.uses()).relations())
                .filter(relation -> !objects.on(relation, ViewDefinition.class).isEmpty())
                .toList();
        if (views.stream()
                .flatMap(relation -> objects.on(relation, ViewDefinition.class).stream())
                .anyMatch(ViewDefinition::checksRows)) {
            return Optional.of("it is WITH CHECK OPTION");
        } else if (shape(view).columns().stream()
                .anyMatch(column -> column.expression().isPresent())) {
            return Optional.of("its columns have defaults");
        } else if (!view.granted().containsAll(RelationOperation.ON_ROWS)
                && !Collections.disjoint(view.granted(), RelationOperation.ON_ROWS)) {
            return Optional.of("the user has only some of the rights to write to it");
        }
        return objects.on(view.relation(), SiteObject.Trigger.class).stream()
                .findFirst()
                .map(trigger -> "it has " + trigger.title());
    }

    /** Binding a view binds the views that it reads, so this cannot be computed inside the map. */
    private Optional<String> bindingFault(ViewDefinition view) {
        Optional<String> known = bindingFaults.get(view.relation().name());
        if (known == null) {
            known = bind(query(view), shape(view).columns());
            bindingFaults.put(view.relation().name(), known);
        }
        return known;
    }

    private Optional<String> bind(String query, List<ColumnDefinition> expected) {
        try {
            List<Column> found =
                    Binder.bind(Parser.command(query), List.of(), schema).body().columns();
            return IntStream.range(0, expected.size())
                    .filter(index -> index >= found.size()
                            || !agree(
                                    expected.get(index).type(), found.get(index).type()))
                    .mapToObj(index -> "column \"" + expected.get(index).name() + "\" would have another type")
                    .findFirst();
        } catch (SqlError failure) {
            if (Catalog.isOutage(failure) || failure.is(SqlState.INSUFFICIENT_PRIVILEGE)) {
                throw failure;
            }
            return Optional.of("its query fails there (" + failure.getMessage() + ")");
        }
    }

    /** A site may have one type for text and varchar, and keep some others as text. */
    private static boolean agree(SqlType atSite, SqlType bound) {
        return Types.same(atSite, bound) || (atSite.isText() && atSite.kind() != SqlType.Kind.CHAR);
    }

    private static String query(ViewDefinition view) {
        return view.query()
                .orElseThrow(() ->
                        SqlState.OBJECT_IN_USE.error("view \"" + view.relation().name()
                                + "\" could not be read while one of its tables was being altered; try again"));
    }

    private TableDefinition shape(ViewDefinition view) {
        return schema.definitions()
                .table(SchemaTableName.inPublic(view.relation().name()))
                .orElseThrow()
                .definition();
    }

    private DependencyClosure closure(Dependencies uses) {
        return new DependencyClosure(schema.definitions(), site, uses);
    }
}

package io.intarsia.federation.define;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryFormat;
import io.intarsia.federation.catalog.SchemaDefinitions.DefinedView;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.definition.ViewQuery;
import io.intarsia.rewriter.definition.ViewRewrite;
import io.intarsia.rewriter.definition.ViewRewrite.RelationChange;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Creates and drops views. A view is kept as text, so what it depends on is found by binding it. */
final class ViewChanges {
    private final DdlContext context;

    ViewChanges(DdlContext context) {
        this.context = context;
    }

    /** The columns of a query, the first ones under other names. */
    static List<ColumnDefinition> columns(Schema schema, String query, List<String> names) {
        List<Column> results = ViewQuery.bind(query, schema).results();
        if (names.size() > results.size()) {
            throw SqlState.SYNTAX_ERROR.error("too many column names were specified");
        }
        Map<String, ColumnDefinition> columns = new LinkedHashMap<>();
        for (Column result : results) {
            String name = columns.size() < names.size() ? names.get(columns.size()) : result.name();
            SqlType type = result.type().kind() == SqlType.Kind.UNKNOWN ? SqlType.TEXT : result.type();
            if (columns.put(name, ColumnDefinition.of(name, type)) != null) {
                throw SqlState.DUPLICATE_COLUMN.error("column \"" + name + "\" specified more than once");
            }
        }
        return List.copyOf(columns.values());
    }

    void create(SchemaStatement.CreateView create) {
        SchemaTableName name = create.name();
        context.lock(name);
        List<ColumnDefinition> columns = columns(context.schema(), create.query(), create.columns());
        ViewQuery query = ViewQuery.bind(create.query(), context.schema());
        Optional<DefinedView> old = context.definitions().view(name).filter(any -> create.orReplace());
        if (old.isPresent()) {
            requireExtension(old.get().shape(), columns);
            if (withDependents(List.of(name)).stream().anyMatch(query::reads)) {
                throw SqlState.INVALID_OBJECT_DEFINITION.error(
                        "infinite recursion detected in rules for relation \"" + name + "\"");
            }
        } else if (create.orReplace() && context.kindOf(name).isPresent()) {
            context.requireKind(name, SchemaStatement.ObjectKind.VIEW, false);
            throw SqlError.unsupported("replacing a view that belongs to the default site");
        } else if (context.claim(name, false)
                && context.definitions().locations().isListed(name)) {
            throw SqlState.WRONG_OBJECT_TYPE.error("the file lists \"" + name + "\" as a table");
        }
        Runnable define = () -> save(new DefinedView(
                TableDefinition.of(name, columns)
                        .withComment(old.flatMap(view -> view.shape().comment())),
                query.fixed(context.execution().clock())));
        old.ifPresentOrElse(view -> preserve(RelationChange.extension(name), define), define);
    }

    private static void requireExtension(TableDefinition old, List<ColumnDefinition> columns) {
        for (int index = 0; index < old.columns().size(); index++) {
            ColumnDefinition column = old.columns().get(index);
            if (index >= columns.size() || !column.withComment(Optional.empty()).equals(columns.get(index))) {
                throw SqlState.INVALID_TABLE_DEFINITION.error(
                        "cannot drop, rename or change the type of view column \"" + column.name() + "\"");
            }
        }
    }

    void save(DefinedView view) {
        context.lock(view.shape().name());
        context.note(
                CatalogEntry.Kind.VIEW,
                view.shape().name(),
                Optional.of(CatalogEntryFormat.of(view.shape(), view.query())));
    }

    void drop(SchemaTableName name, List<SchemaTableName> together, boolean cascade) {
        if (context.definitions().view(name).isPresent()) {
            List<SchemaTableName> dependent = dependingOn(query -> query.reads(name));
            dropAll(ConstraintChanges.without(dependent, together::contains), "view " + name, cascade);
            dependent.forEach(this::remove);
            new DependentExpressions(context)
                    .drop(
                            "view " + name,
                            sql -> sql.usesRelation(name),
                            (view, column) -> together.contains(view),
                            cascade);
            remove(name);
        } else if (context.definitions().table(name).isPresent()) {
            throw SqlError.unsupported("dropping a view that belongs to the default site");
        }
    }

    void dropAll(List<SchemaTableName> views, String dropped, boolean cascade) {
        views.forEach(view -> DropCommand.requireCascade(context, dropped, "view " + view, cascade));
        views.forEach(this::remove);
    }

    void rename(SchemaTableName name, SchemaTableName newName) {
        DefinedView view = context.definitions()
                .view(name)
                .orElseThrow(() -> SqlError.unsupported("renaming a view that belongs to the default site"));
        preserve(new RelationChange(name, newName, Optional::of), () -> {
            remove(name);
            save(new DefinedView(view.shape().named(newName), view.query()));
        });
    }

    private void remove(SchemaTableName name) {
        context.lock(name);
        context.note(CatalogEntry.Kind.VIEW, name, Optional.empty());
    }

    /** The views that need a column. */
    List<SchemaTableName> needing(TableDefinition table, String column) {
        return dependingOn(query -> query.reads(table.name(), column));
    }

    /** The views for whose query the test holds, and those that read them. */
    List<SchemaTableName> dependingOn(Predicate<ViewQuery> test) {
        Map<SchemaTableName, ViewQuery> queries = queries();
        return withDependents(
                queries.keySet().stream()
                        .filter(view -> test.test(requireNonNull(queries.get(view))))
                        .toList(),
                queries);
    }

    /** These views, and those that read them. */
    List<SchemaTableName> withDependents(List<SchemaTableName> views) {
        return views.isEmpty() ? views : withDependents(views, queries());
    }

    private static List<SchemaTableName> withDependents(
            List<SchemaTableName> views, Map<SchemaTableName, ViewQuery> queries) {
        List<SchemaTableName> found = new ArrayList<>(views);
        for (int index = 0; index < found.size(); index++) {
            SchemaTableName read = found.get(index);
            queries.forEach((view, query) -> {
                if (query.reads(read) && !found.contains(view)) {
                    found.add(view);
                }
            });
        }
        return found;
    }

    /** Changes a relation's name or columns, and rewrites the views that read it so that they mean what they did. */
    void preserve(RelationChange change, Runnable action) {
        Map<SchemaTableName, ViewQuery> queries = queries();
        action.run();
        // A view binds only once those that it reads have been rewritten, and they have more dependents than it has.
        List<SchemaTableName> readers = queries.keySet().stream()
                .filter(view -> requireNonNull(queries.get(view)).reads(change.name()))
                .sorted(Comparator.comparingInt(
                        view -> -withDependents(List.of(view), queries).size()))
                .toList();
        for (SchemaTableName name : readers) {
            DefinedView view = context.definitions().view(name).orElseThrow();
            String query = ViewRewrite.of(requireNonNull(queries.get(name)), change, this::bound)
                    .orElseThrow(() -> SqlError.unsupported("changing \"" + change.name() + "\" under view \"" + name
                            + "\", which must be dropped first,"));
            if (!query.equals(view.query())) {
                save(new DefinedView(view.shape(), query));
            }
        }
    }

    /** The queries by their views' names, without those that a change at a site has already broken. */
    private Map<SchemaTableName, ViewQuery> queries() {
        Map<SchemaTableName, ViewQuery> queries = new LinkedHashMap<>();
        for (DefinedView view : context.definitions().views()) {
            bound(view.query()).ifPresent(query -> queries.put(view.shape().name(), query));
        }
        return queries;
    }

    private Optional<ViewQuery> bound(String query) {
        try {
            return Optional.of(ViewQuery.bind(query, context.schema()));
        } catch (SqlError failure) {
            if (Catalog.isOutage(failure)) {
                throw failure;
            }
            return Optional.empty();
        }
    }
}

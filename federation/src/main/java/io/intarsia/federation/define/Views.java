package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.Definitions.DefinedView;
import io.intarsia.federation.catalog.Note;
import io.intarsia.federation.catalog.NoteTexts;
import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.SchemaStatement;
import io.intarsia.rewriter.definition.SqlText;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.parse.Parser;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.syntax.Tokens;
import io.intarsia.rewriter.type.SqlType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Creates and drops views. A view is kept as text, so what it depends on is found by binding it without that thing. */
final class Views {
    private final Work work;

    Views(Work work) {
        this.work = work;
    }

    /** The columns of a query, the first ones under other names. */
    static List<ColumnDefinition> columns(Schema schema, String query, List<String> names) {
        List<Column> results = results(schema, query);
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

    private static List<Column> results(Schema schema, String query) {
        BoundStatement bound = Binder.bind(Parser.command(query), List.of(), schema);
        if (!(bound.body() instanceof Relation)
                || bound.definitions().stream().anyMatch(item -> item.body() instanceof Write)) {
            throw SqlError.unsupported("a statement that writes, in the place of a query,");
        }
        return bound.body().columns();
    }

    void create(SchemaStatement.CreateView create) {
        String name = create.name();
        work.lock(name);
        List<ColumnDefinition> columns = columns(work.schema(), create.query(), create.columns());
        Optional<DefinedView> old = work.definitions().view(name).filter(any -> create.orReplace());
        if (old.isPresent()) {
            requireExtension(old.get().shape(), columns);
            // Binding the query without the view shows whether it reads the view itself.
            if (!binds(work.draft().supposing(removal(name)), create.query())) {
                throw SqlState.INVALID_OBJECT_DEFINITION.error(
                        "infinite recursion detected in rules for relation \"" + name + "\"");
            }
        } else if (create.orReplace() && work.kindOf(name).isPresent()) {
            work.requireKind(name, SchemaStatement.ObjectKind.VIEW, false);
            throw SqlError.unsupported("replacing a view that belongs to the default site");
        } else if (work.claim(name, false) && work.definitions().locations().isListed(name)) {
            throw SqlState.WRONG_OBJECT_TYPE.error("the file lists \"" + name + "\" as a table");
        }
        Runnable define = () -> save(new DefinedView(
                TableDefinition.of(name, columns)
                        .withComment(old.flatMap(view -> view.shape().comment())),
                create.query()));
        old.ifPresentOrElse(view -> insulate(view.shape(), name, UnaryOperator.identity(), define), define);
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
        work.lock(view.shape().name());
        work.note(Note.Kind.VIEW, view.shape().name(), Optional.of(NoteTexts.of(view.shape(), view.query())));
    }

    void drop(String name, List<String> together, boolean cascade) {
        if (work.definitions().view(name).isPresent()) {
            List<String> dependent = brokenBy(removal(name));
            dropAll(Constraints.without(dependent, together::contains), "view " + name, cascade);
            dependent.forEach(this::remove);
            remove(name);
        } else if (work.definitions().table(name).isPresent()) {
            throw SqlError.unsupported("dropping a view that belongs to the default site");
        }
    }

    void dropAll(List<String> views, String dropped, boolean cascade) {
        views.forEach(view -> Drops.requireCascade(work, dropped, "view " + view, cascade));
        views.forEach(this::remove);
    }

    void rename(String name, String newName) {
        DefinedView view = work.definitions()
                .view(name)
                .orElseThrow(() -> SqlError.unsupported("renaming a view that belongs to the default site"));
        insulate(view.shape(), newName, UnaryOperator.identity(), () -> {
            remove(name);
            save(new DefinedView(view.shape().named(newName), view.query()));
        });
    }

    private void remove(String name) {
        work.lock(name);
        work.note(Note.Kind.VIEW, name, Optional.empty());
    }

    private static Note removal(String view) {
        return Note.revised(Note.Kind.VIEW, view, Optional.empty());
    }

    /** The views that need a column. */
    List<String> needing(TableDefinition table, String column) {
        List<DefinedView> readers = readers(table.name());
        if (readers.isEmpty()) {
            return List.of();
        }
        // The column is hidden under another name, which unlike dropping it leaves the table's keys and checks whole.
        Snapshot hidden = Renames.placesRows(work.definitions().locations().table(table.name()), column)
                ? work.schema()
                : work.draft()
                        .supposing(Note.revised(
                                Note.Kind.TABLE,
                                table.name(),
                                Optional.of(NoteTexts.of(table.withColumnRenamed(column, "intarsia_hidden")))));
        List<String> direct = readers.stream()
                .filter(view -> mayRead(view.query(), column)
                        && (!isSound(hidden, view)
                                || hidden.equals(work.schema())
                                || (expands(view.query()) && !view.query().contains(insulation(table)))))
                .map(view -> view.shape().name())
                .toList();
        return Stream.concat(direct.stream(), direct.stream().flatMap(view -> brokenBy(removal(view)).stream()))
                .distinct()
                .toList();
    }

    /** The other views that would no longer give their columns. */
    List<String> brokenBy(Note change) {
        List<DefinedView> views = work.definitions().views();
        Snapshot changed = work.draft().supposing(change);
        return views.stream()
                .filter(view -> !view.shape().name().equals(change.subject().name())
                        && !isSound(changed, view)
                        && isSound(work.schema(), view))
                .map(view -> view.shape().name())
                .toList();
    }

    /**
     * Makes a change of a relation's name or columns that its views must not notice. Each view that reads the relation is
     * put under a WITH item that shows it as it was.
     */
    void insulate(TableDefinition relation, String newName, UnaryOperator<String> newColumn, Runnable change) {
        List<DefinedView> sound = work.definitions().views().stream()
                .filter(view -> !view.shape().name().equals(relation.name()) && isSound(work.schema(), view))
                .toList();
        List<DefinedView> readers = readers(relation.name());
        change.run();
        String start = insulation(relation);
        boolean renamed = !newName.equals(relation.name())
                || relation.columnNames().stream()
                        .anyMatch(column -> !newColumn.apply(column).equals(column));
        for (DefinedView view : readers) {
            if (renamed || !view.query().contains(start)) {
                String query = SqlText.unqualified(view.query(), "public");
                String columns = relation.columnNames().stream()
                        .filter(column -> query.contains(start) ? SqlText.names(query, column) : mayRead(query, column))
                        .map(column -> SqlText.quote(newColumn.apply(column)) + " as " + SqlText.quote(column))
                        .collect(Collectors.joining(", "));
                String own = SqlText.quoteAll(view.shape().columnNames());
                save(new DefinedView(
                        view.shape(),
                        start + columns + " from " + SqlText.quote(newName) + ") select " + own + " from (" + query
                                + ") as insulated (" + own + ")"));
            }
        }
        for (DefinedView view : sound) {
            if (!isSound(
                    work.schema(), work.definitions().view(view.shape().name()).orElseThrow())) {
                throw SqlError.unsupported("changing \"" + relation.name() + "\" under view \""
                        + view.shape().name() + "\", which must be dropped first,");
            }
        }
    }

    private static String insulation(TableDefinition relation) {
        return "with " + SqlText.quote(relation.name()) + " as not materialized (select ";
    }

    /** The views that name a relation and cannot do without it. */
    private List<DefinedView> readers(String relation) {
        List<DefinedView> naming = work.definitions().views().stream()
                .filter(view -> SqlText.names(view.query(), relation))
                .toList();
        if (naming.isEmpty()) {
            return naming;
        }
        Note.Kind kind = work.definitions().view(relation).isPresent() ? Note.Kind.VIEW : Note.Kind.TABLE;
        List<String> broken = brokenBy(Note.revised(kind, relation, Optional.empty()));
        return naming.stream()
                .filter(view -> broken.contains(view.shape().name()))
                .toList();
    }

    private static boolean mayRead(String query, String column) {
        return expands(query) || SqlText.names(query, column);
    }

    /** Whether a query reads columns of a relation without naming them.  */
    private static boolean expands(String query) {

        for (Tokens tokens = new Tokens(query); !tokens.atEnd(); tokens.next()) {
            if (tokens.at("natural")
                    || tokens.at("table")
                    || Stream.of("select", "distinct", "all", ",", ".").anyMatch(word -> tokens.at(word, "*"))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isSound(Snapshot schema, DefinedView view) {
        return binds(schema, view.query())
                && results(schema, view.query()).size()
                        == view.shape().columns().size();
    }

    private static boolean binds(Snapshot schema, String query) {
        try {
            results(schema, query);
            return true;
        } catch (SqlError failure) {
            if (Catalog.isOutage(failure)) {
                throw failure;
            }
            return false;
        }
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.rewriter.algebra.StatementBody;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.WithClause;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One WITH clause: binds its items, lets FROM read them, and decides which are computed once and which in place. */
final class CteBinder {
    /** A statement's body, and the items that it still reads by name, in the order in which they can be computed. */
    record Resolved(List<BoundStatement.Definition> definitions, StatementBody body) {
        /** The body as one relation. Neither it nor any item writes. */
        Relation relation() {
            Relation result = (Relation) body;
            for (int index = definitions.size() - 1; index >= 0; index--) {
                BoundStatement.Definition definition = definitions.get(index);
                result = new Relation.With(definition.name(), (Relation) definition.body(), result);
            }
            return result;
        }

        boolean writes() {
            return body instanceof Write
                    || definitions.stream().anyMatch(definition -> definition.body() instanceof Write);
        }
    }

    private record Item(WithClause.Item syntax, SharedRowsId name, StatementBody body, List<NamedValue> fields) {}

    private final WithClause clause;
    private final NameScope scope;
    private final Map<String, WithClause.Item> declared = new HashMap<>();

    /** In the order of binding, so that each comes after those that it reads. */
    private final Map<String, Item> bound = new LinkedHashMap<>();

    /** The items of a WITH RECURSIVE that are being bound, the innermost last. */
    private final Deque<RecursiveQuery> open = new ArrayDeque<>();

    private CteBinder(WithClause clause, NameScope scope) {
        this.clause = clause;
        this.scope = scope;
    }

    /** Binds the items. Only the clause of the statement itself may hold writes. */
    static CteBinder bind(WithClause clause, NameScope scope, boolean outermost) {
        CteBinder tables = new CteBinder(clause, scope);
        for (WithClause.Item item : clause.items()) {
            if (tables.declared.put(item.name(), item) != null) {
                throw SqlState.DUPLICATE_ALIAS.error(
                        "WITH query name \"" + item.name() + "\" specified more than once");
            }
            if (!outermost && !(item.command() instanceof Query)) {
                throw SqlState.FEATURE_NOT_SUPPORTED.error(
                        "WITH clause containing a data-modifying statement must be at the top level");
            }
        }
        clause.items().forEach(tables::item);
        return tables;
    }

    /** A new reading of the item of this name, in this clause or an enclosing one. */
    Optional<UnprojectedQuery> read(String name, NameScope reader) {
        WithClause.Item item = declared.get(name);
        if (item == null || !(clause.recursive() || bound.containsKey(name))) {
            CteBinder outer = scope.tables();
            return outer == null ? Optional.empty() : outer.read(name, reader);
        }
        if (open.stream().anyMatch(query -> query.defines(name))) {
            if (!open.getLast().defines(name)) {
                throw SqlError.unsupported("mutual recursion between WITH items");
            }
            return Optional.of(open.getLast().readLastRound(reader));
        }
        Item found = item(item);
        if (found.body() instanceof Write && found.fields().isEmpty()) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("WITH query \"" + name + "\" does not have a RETURNING clause");
        }
        return Optional.of(scan(found.name(), found.fields()));
    }

    /** New columns for shared rows, whose fields are plain columns. */
    static UnprojectedQuery scan(SharedRowsId name, List<NamedValue> fields) {
        Map<Column, Column> outputs = new LinkedHashMap<>();
        List<NamedValue> read = new ArrayList<>();
        for (NamedValue field : fields) {
            Column column = new Column(field.name(), field.type());
            outputs.put(column, (Column) field.value());
            read.add(field.holding(column));
        }
        return new UnprojectedQuery(new LeafRelation.SharedScan(name, outputs), read);
    }

    /** The query with this clause's items in it. Values of unknown type read no item, and stay open to conversion. */
    UnprojectedQuery around(UnprojectedQuery query) {
        Predicate<NamedValue> typed = field -> field.type().kind() != SqlType.Kind.UNKNOWN;
        UnprojectedQuery computed = new UnprojectedQuery(
                        query.input(), query.fields().stream().filter(typed).toList())
                .computed();
        Iterator<NamedValue> next = computed.fields().iterator();
        return new UnprojectedQuery(
                resolve(computed.input()).relation(),
                query.fields().stream()
                        .map(field -> typed.test(field) ? next.next() : field)
                        .toList());
    }

    /** Drops the queries that nothing reads, and puts in place those that are read once and may be. */
    Resolved resolve(StatementBody body) {
        if (bound.isEmpty()) {
            return new Resolved(List.of(), body);
        }
        SharedReads reads = new SharedReads();
        reads.count(body);
        List<Item> items = new ArrayList<>(bound.values());
        Deque<Item> needed = new ArrayDeque<>();
        for (int index = items.size() - 1; index >= 0; index--) {
            Item item = items.get(index);
            if (item.body() instanceof Write || reads.of(item.name()) > 0) {
                reads.count(item.body());
                needed.addFirst(item);
            }
        }
        List<BoundStatement.Definition> definitions = new ArrayList<>();
        for (Item item : needed) {
            StatementBody definition = reads.inlined(item.body());
            if (reads.of(item.name()) == 1 && definition instanceof Relation rows && mayInline(item.syntax(), rows)) {
                reads.inline(item.name(), rows);
            } else if (reads.of(item.name()) == 1
                    && definition instanceof Relation rows
                    && locksOnDemand(item, rows, body, needed)) {
                Map<Column, Column> own = new LinkedHashMap<>();
                rows.columns().forEach(column -> own.put(column, column));
                reads.inline(
                        item.name(),
                        new Relation.With(item.name(), rows, new LeafRelation.SharedScan(item.name(), own)));
            } else {
                definitions.add(new BoundStatement.Definition(item.name(), definition));
            }
        }
        return new Resolved(definitions, reads.inlined(body));
    }

    /** A write computes its items in full before it starts, so one that should lock only some rows moves to its reader. */
    private static boolean locksOnDemand(Item item, Relation rows, StatementBody body, Collection<Item> items) {
        List<StatementBody> bodies =
                Stream.concat(Stream.of(body), items.stream().map(Item::body)).toList();
        return bodies.stream().anyMatch(Write.class::isInstance)
                && Relations.anyNode(rows, Relation.Lock.class::isInstance)
                && !Relations.isVolatile(rows)
                && bodies.stream().anyMatch(reader -> SharedReads.stopsEarly(reader, item.name()));
    }

    private static boolean mayInline(WithClause.Item item, Relation rows) {
        return !Boolean.TRUE.equals(item.materialized())
                && !Relations.isVolatile(rows)
                && !Relations.anyNode(rows, Relation.Lock.class::isInstance);
    }

    private Item item(WithClause.Item syntax) {
        Item known = bound.get(syntax.name());
        if (known != null) {
            return known;
        }
        RecursiveQuery recursion = new RecursiveQuery(syntax);
        open.addLast(recursion);
        NameScope inside = scope.with(this);
        Item item;
        if (syntax.command() instanceof Query query) {
            UnprojectedQuery rows =
                    clause.recursive() ? recursion.bind(query, inside) : QueryBinder.rows(query, inside);
            item = named(syntax, rows.input(), rows.fields());
        } else {
            WriteBinder.Bound write = WriteBinder.nested(syntax.command(), inside);
            item = named(syntax, write.write(), write.returned());
        }
        open.removeLast();
        bound.put(syntax.name(), item);
        return item;
    }

    private static Item named(WithClause.Item syntax, StatementBody body, List<NamedValue> fields) {
        return new Item(
                syntax,
                new SharedRowsId(syntax.name()),
                body,
                NamedValue.renamed(fields, syntax.columns(), syntax.name()));
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Source;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.syntax.FromItem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Binds the items of FROM. */
final class FromBinder {
    /** The rows of some items, and the names that they bring into scope. */
    record From(Relation relation, List<Range> ranges) {
        From(Relation relation, Range range) {
            this(relation, List.of(range));
        }
    }

    private final Scope scope;
    private final RowLocks locks;

    /** The scope's ranges are those that a lateral item sees besides the items before it. */
    FromBinder(Scope scope, RowLocks locks) {
        this.scope = scope.in(Clause.FROM);
        this.locks = locks;
    }

    From bind(List<FromItem> items) {
        Relation relation = null;
        List<Range> ranges = List.of();
        for (FromItem item : items) {
            From next = bind(item, Range.together(scope.ranges(), ranges));
            relation = relation == null
                    ? next.relation()
                    : new Join(Join.Kind.INNER, relation, next.relation(), Expression.Literal.TRUE);
            ranges = Range.together(ranges, next.ranges());
        }
        return new From(Objects.requireNonNullElse(relation, Source.Values.ONE_ROW), ranges);
    }

    private From bind(FromItem item, List<Range> earlier) {
        Deque<FromItem.Joined> joins = new ArrayDeque<>();
        FromItem first = item;
        while (first instanceof FromItem.Joined joined) {
            joins.addFirst(joined);
            first = joined.left();
        }
        From left = single(first, earlier);
        for (FromItem.Joined join : joins) {
            boolean readable = join.type() == FromItem.JoinType.INNER || join.type() == FromItem.JoinType.LEFT;
            List<Range> visible = new ArrayList<>(earlier);
            visible.addAll(readable ? left.ranges() : Range.marked(left.ranges(), Range.Trait.FORBIDDEN));
            left = JoinBinder.bind(join, left, bind(join.right(), visible), scope);
        }
        return left;
    }

    private From single(FromItem item, List<Range> earlier) {
        scope.analysis().countTable();
        if (item instanceof FromItem.Named named) {
            return named(named);
        }
        if (item instanceof FromItem.Subselect subselect) {
            FromItem.Alias alias = subselect.alias();
            Selection rows = locks.subquery(
                    subselect.query(),
                    alias == null ? null : alias.name(),
                    scope.seeing(subselect.lateral() ? earlier : List.of()));
            return noted(item, null, rows.input(), new Range(null, rows.fields()).aliased(alias));
        }
        From rows = FunctionScans.bind((FromItem.FunctionRows) item, scope.seeing(earlier));
        return noted(item, null, rows.relation(), rows.ranges().get(0));
    }

    private From noted(FromItem item, @Nullable String relation, Relation rows, Range range) {
        return new From(
                rows,
                scope.analysis()
                        .resolution()
                        .map(resolution -> resolution.item(item, Optional.ofNullable(relation), range))
                        .orElse(range));
    }

    private From named(FromItem.Named item) {
        String name = item.name().name();
        CommonTables tables = scope.tables();
        if (tables != null && item.name().qualifier() == null && item.site() == null) {
            Optional<Selection> rows = tables.read(name, scope);
            if (rows.isPresent()) {
                return noted(
                        item,
                        null,
                        rows.get().input(),
                        new Range(name, rows.get().fields()).aliased(item.alias()));
            }
        }
        String known = item.alias() == null ? name : item.alias().name();
        Optional<Source.Scan> scan = TableNames.scan(item, scope.schema());
        if (scan.isPresent()) {
            scope.schema().requireReadable(scan.get().table());
            locks.add(scan.get(), known);
            return noted(item, scan.get().table().name(), scan.get(), TableNames.range(item, scan.get()));
        }
        View view = TableNames.view(item, scope.schema());
        Selection rows = Views.open(
                view, scope.analysis(), query -> locks.subquery(query, known, Scope.outermost(scope.analysis())));
        return noted(item, view.name(), rows.input(), Views.range(item, view, rows.fields()));
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.SchemaTableName;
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
    record From(Relation relation, List<RangeVariable> ranges) {
        From(Relation relation, RangeVariable range) {
            this(relation, List.of(range));
        }
    }

    private final NameScope scope;
    private final LockingClauseBinder locks;

    /** The scope's ranges are those that a lateral item sees besides the items before it. */
    FromBinder(NameScope scope, LockingClauseBinder locks) {
        this.scope = scope.in(ClauseKind.FROM);
        this.locks = locks;
    }

    From bind(List<FromItem> items) {
        Relation relation = null;
        List<RangeVariable> ranges = List.of();
        for (FromItem item : items) {
            From next = bind(item, RangeVariable.together(scope.ranges(), ranges));
            relation = relation == null
                    ? next.relation()
                    : new Join(Join.Kind.INNER, relation, next.relation(), Expression.Literal.TRUE);
            ranges = RangeVariable.together(ranges, next.ranges());
        }
        return new From(Objects.requireNonNullElse(relation, LeafRelation.Values.ONE_ROW), ranges);
    }

    private From bind(FromItem item, List<RangeVariable> earlier) {
        Deque<FromItem.Joined> joins = new ArrayDeque<>();
        FromItem first = item;
        while (first instanceof FromItem.Joined joined) {
            joins.addFirst(joined);
            first = joined.left();
        }
        From left = single(first, earlier);
        for (FromItem.Joined join : joins) {
            boolean readable = join.type() == FromItem.JoinType.INNER || join.type() == FromItem.JoinType.LEFT;
            List<RangeVariable> visible = new ArrayList<>(earlier);
            visible.addAll(
                    readable ? left.ranges() : RangeVariable.marked(left.ranges(), RangeVariable.Trait.FORBIDDEN));
            left = JoinBinder.bind(join, left, bind(join.right(), visible), scope);
        }
        return left;
    }

    private From single(FromItem item, List<RangeVariable> earlier) {
        scope.analysis().countTable();
        if (item instanceof FromItem.Named named) {
            return named(named);
        }
        if (item instanceof FromItem.Subselect subselect) {
            FromItem.Alias alias = subselect.alias();
            UnprojectedQuery rows = locks.subquery(
                    subselect.query(),
                    alias == null ? null : alias.name(),
                    scope.seeing(subselect.lateral() ? earlier : List.of()));
            return noted(item, null, rows.input(), new RangeVariable(null, rows.fields()).aliased(alias));
        }
        From rows = FunctionScanBinder.bind((FromItem.FunctionRows) item, scope.seeing(earlier));
        return noted(item, null, rows.relation(), rows.ranges().get(0));
    }

    private From noted(FromItem item, @Nullable SchemaTableName relation, Relation rows, RangeVariable range) {
        return new From(
                rows,
                scope.analysis()
                        .resolution()
                        .map(resolution -> resolution.item(item, Optional.ofNullable(relation), range))
                        .orElse(range));
    }

    private From named(FromItem.Named item) {
        String name = item.name().name();
        CteBinder tables = scope.tables();
        if (tables != null && item.name().qualifier() == null && item.site() == null) {
            Optional<UnprojectedQuery> rows = tables.read(name, scope);
            if (rows.isPresent()) {
                return noted(
                        item,
                        null,
                        rows.get().input(),
                        new RangeVariable(name, rows.get().fields()).aliased(item.alias()));
            }
        }
        String known = item.alias() == null ? name : item.alias().name();
        Optional<LeafRelation.Scan> scan = TableResolver.scan(item, scope.schema());
        if (scan.isPresent()) {
            scope.schema().requireReadable(scan.get().table());
            locks.add(scan.get(), known);
            return noted(item, scan.get().table().name(), scan.get(), TableResolver.range(item, scan.get()));
        }
        View view = TableResolver.view(item, scope.schema());
        UnprojectedQuery rows = ViewBinder.open(
                view, scope.analysis(), query -> locks.subquery(query, known, NameScope.outermost(scope.analysis())));
        return noted(item, view.name(), rows.input(), ViewBinder.range(item, view, rows.fields()));
    }
}

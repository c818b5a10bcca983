package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.Target;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.WindowClause;
import java.util.List;
import java.util.function.Function;

/** Reads the body of a query: SELECT, VALUES and TABLE, and the set operations between them. */
final class Queries {
    private Queries() {}

    static Query body(Input input) {
        Query left = intersection(input);
        while (input.at("union") || input.at("except")) {
            left = combination(input, left, Queries::intersection);
        }
        return left;
    }

    private static Query intersection(Input input) {
        Query left = operand(input);
        while (input.at("intersect")) {
            left = combination(input, left, Queries::operand);
        }
        return left;
    }

    private static Query combination(Input input, Query left, Function<Input, Query> right) {
        Query.SetOperator operator = input.phrase(Query.SetOperator.class);
        input.grow();
        boolean all = !input.accept("distinct") && input.accept("all");
        return Query.of(new Query.Combination(operator, all, left, right.apply(input)));
    }

    private static Query operand(Input input) {
        if (input.accept("select")) {
            return Query.of(select(input));
        }
        if (input.accept("values")) {
            return Query.of(new Query.ValuesList(input.list(Lists::row)));
        }
        return input.accept("table") ? Query.of(table(input)) : Commands.subquery(input);
    }

    private static Query.Select select(Input input) {
        boolean distinct = !input.accept("all") && input.accept("distinct");
        List<Term> distinctOn = distinct && input.accept("on") ? input.parenthesized(Terms::list) : List.of();
        List<Target> targets = !distinct && Lists.endsTarget(input.peek()) ? List.of() : Lists.targets(input);
        input.refuse("SELECT INTO", "into");
        List<FromItem> from = input.accept("from") ? Tables.list(input) : List.of();
        Term where = Terms.after(input, "where");
        boolean grouped = input.accept("group", "by");
        boolean groupDistinct = grouped && !input.accept("all") && input.accept("distinct");
        List<Term> groupBy = grouped ? input.list(Lists::groupingItem) : List.of();
        Term having = Terms.after(input, "having");
        List<WindowClause.Named> windows = input.accept("window") ? input.list(Windows::named) : List.of();
        return new Query.Select(distinct, distinctOn, targets, from, where, groupBy, groupDistinct, having, windows);
    }

    private static Query.Select table(Input input) {
        List<Target> all = List.of(new Target(input.located(input.position() - 1, new Term.Star(null)), null));
        List<FromItem> from = List.of(input.located(input.position(), Tables.table(input)));
        return new Query.Select(false, List.of(), all, from, null, List.of(), false, null, List.of());
    }
}

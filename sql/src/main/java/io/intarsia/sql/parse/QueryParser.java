package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.WindowClause;
import java.util.List;
import java.util.function.Function;

/** Reads the body of a query: SELECT, VALUES and TABLE, and the set operations between them. */
final class QueryParser {
    private QueryParser() {}

    static Query body(ParserInput input) {
        Query left = intersection(input);
        while (input.at("union") || input.at("except")) {
            left = combination(input, left, QueryParser::intersection);
        }
        return left;
    }

    private static Query intersection(ParserInput input) {
        Query left = operand(input);
        while (input.at("intersect")) {
            left = combination(input, left, QueryParser::operand);
        }
        return left;
    }

    private static Query combination(ParserInput input, Query left, Function<ParserInput, Query> right) {
        Query.SetOperator operator = input.phrase(Query.SetOperator.class);
        input.grow();
        boolean all = !input.accept("distinct") && input.accept("all");
        return Query.of(new Query.Combination(operator, all, left, right.apply(input)));
    }

    private static Query operand(ParserInput input) {
        if (input.accept("select")) {
            return Query.of(select(input));
        }
        if (input.accept("values")) {
            return Query.of(new Query.ValuesList(input.list(ClauseListParser::row)));
        }
        return input.accept("table") ? Query.of(table(input)) : CommandParser.subquery(input);
    }

    private static Query.Select select(ParserInput input) {
        boolean distinct = !input.accept("all") && input.accept("distinct");
        List<Term> distinctOn =
                distinct && input.accept("on") ? input.parenthesized(ExpressionParser::list) : List.of();
        List<SelectItem> targets =
                !distinct && ClauseListParser.endsTarget(input.peek()) ? List.of() : ClauseListParser.targets(input);
        input.refuse("SELECT INTO", "into");
        List<FromItem> from = input.accept("from") ? FromClauseParser.list(input) : List.of();
        Term where = ExpressionParser.after(input, "where");
        boolean grouped = input.accept("group", "by");
        boolean groupDistinct = grouped && !input.accept("all") && input.accept("distinct");
        List<Term> groupBy = grouped ? input.list(ClauseListParser::groupingItem) : List.of();
        Term having = ExpressionParser.after(input, "having");
        List<WindowClause.Named> windows = input.accept("window") ? input.list(WindowParser::named) : List.of();
        return new Query.Select(distinct, distinctOn, targets, from, where, groupBy, groupDistinct, having, windows);
    }

    private static Query.Select table(ParserInput input) {
        List<SelectItem> all = List.of(new SelectItem(input.located(input.position() - 1, new Term.Star(null)), null));
        List<FromItem> from = List.of(input.located(input.position(), FromClauseParser.table(input)));
        return new Query.Select(false, List.of(), all, from, null, List.of(), false, null, List.of());
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.sql.syntax.Term;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Binds the arguments of a call. For a function that makes JSON of whatever it is given, a row among them becomes JSON. */
final class CallArgumentBinder {
    private static final Set<String> CONVERSIONS = Set.of("row_to_json", "to_json", "to_jsonb", "array_to_json");
    private static final Pattern BUILDERS = Pattern.compile("jsonb?_(build_object|build_array|object_agg)|jsonb_agg");

    private CallArgumentBinder() {}

    static List<Expression> arguments(String function, List<Term> terms, NameScope scope) {
        if (!CONVERSIONS.contains(function) && !BUILDERS.matcher(function).matches()) {
            return scope.bind(terms);
        }
        return terms.stream().map(term -> argument(term, scope)).toList();
    }

    private static Expression argument(Term term, NameScope scope) {
        if (term instanceof Term.Invocation call
                && call.name().name().equals("array_agg")
                && call.arguments().size() == 1
                && RowValue.isRow(call.arguments().get(0), scope)) {
            return scope.bind(new Term.Invocation(
                    call.name(),
                    List.of(Term.Invocation.of("to_json", call.arguments())),
                    call.star(),
                    call.distinct(),
                    call.orderBy(),
                    call.withinGroup(),
                    call.filter(),
                    call.over()));
        }
        return RowValue.of(term, scope)
                .map(row -> row.json(new OperatorResolver(scope)))
                .orElseGet(() -> scope.bind(term));
    }
}

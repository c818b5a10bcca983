package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.sql.function.TableFunction;
import io.intarsia.sql.function.library.Functions;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Binds a function in FROM. One that does not return rows gives a single row. */
final class FunctionScanBinder {
    private FunctionScanBinder() {}

    static FromBinder.From bind(FromItem.FunctionRows item, NameScope scope) {
        List<SetReturningCalls.Call> calls =
                item.call() instanceof Term.Invocation call ? calls(call, scope) : List.of();
        Expression scalar = calls.isEmpty() ? TypeCoercions.resolved(scope.bind(item.call())) : null;
        String function = ColumnLabels.of(item.call(), scope.analysis());
        String name = item.alias() == null || calls.size() > 1
                ? function
                : item.alias().name();
        Column position = new Column("ordinality", SqlType.BIGINT);
        List<Column> columns = new ArrayList<>();
        Relation rows;
        if (scalar != null) {
            columns.add(new Column(name, scalar.type()));
            rows = new LeafRelation.Values(
                    List.of(columns.get(0), position),
                    List.of(List.of(scalar, new Expression.Literal(1L, SqlType.BIGINT))));
        } else {
            Map<List<Column>, SetReturningCalls.Call> generated = new LinkedHashMap<>();
            calls.forEach(call -> generated.put(columns(call.function(), name), call));
            generated.keySet().forEach(columns::addAll);
            rows = calls.size() == 1 && !item.ordinality()
                    ? new LeafRelation.Generate(
                            calls.get(0).function(), calls.get(0).arguments(), columns)
                    : SetReturningCalls.sideBySide(generated, position);
        }
        if (item.ordinality()) {
            columns.add(position);
        }
        RangeVariable range =
                new RangeVariable(function, columns.stream().map(NamedValue::of).toList()).aliased(item.alias());
        return new FromBinder.From(rows, columns.size() == 1 ? range.with(RangeVariable.Trait.SCALAR) : range);
    }

    /** The calls that return rows: one, or for {@code unnest} one for each array. */
    private static List<SetReturningCalls.Call> calls(Term.Invocation call, NameScope scope) {
        String name = call.name().name();
        if (!FunctionCallBinder.isBuiltIn(call.name()) || !Functions.isTable(name)) {
            return List.of();
        }
        List<Expression> arguments = scope.bind(call.arguments());
        List<List<Expression>> groups =
                name.equals("unnest") ? arguments.stream().map(List::of).toList() : List.of(arguments);
        return groups.stream()
                .map(group -> FunctionCallBinder.returningRows(call.name(), group)
                        .orElseThrow(() -> CallBuilder.undefined(name, TypeCoercions.types(group))))
                .toList();
    }

    private static List<Column> columns(TableFunction function, String name) {
        List<String> names = function.resultNames();
        return IntStream.range(0, function.results().size())
                .mapToObj(index -> new Column(
                        names.isEmpty() ? name : names.get(index),
                        function.results().get(index)))
                .toList();
    }
}

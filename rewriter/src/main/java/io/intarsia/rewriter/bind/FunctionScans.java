package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.Calls;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Source;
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
final class FunctionScans {
    private FunctionScans() {}

    static FromBinder.From bind(FromItem.FunctionRows item, Scope scope) {
        List<SetCalls.Call> calls = item.call() instanceof Term.Invocation call ? calls(call, scope) : List.of();
        Expression scalar = calls.isEmpty() ? Typing.resolved(scope.bind(item.call())) : null;
        String function = Labels.of(item.call(), scope.analysis());
        String name = item.alias() == null || calls.size() > 1
                ? function
                : item.alias().name();
        Column position = new Column("ordinality", SqlType.BIGINT);
        List<Column> columns = new ArrayList<>();
        Relation rows;
        if (scalar != null) {
            columns.add(new Column(name, scalar.type()));
            rows = new Source.Values(
                    List.of(columns.get(0), position),
                    List.of(List.of(scalar, new Expression.Literal(1L, SqlType.BIGINT))));
        } else {
            Map<List<Column>, SetCalls.Call> generated = new LinkedHashMap<>();
            calls.forEach(call -> generated.put(columns(call.function(), name), call));
            generated.keySet().forEach(columns::addAll);
            rows = calls.size() == 1 && !item.ordinality()
                    ? new Source.Generate(calls.get(0).function(), calls.get(0).arguments(), columns)
                    : SetCalls.sideBySide(generated, position);
        }
        if (item.ordinality()) {
            columns.add(position);
        }
        Range range = new Range(function, columns.stream().map(Field::of).toList()).aliased(item.alias());
        return new FromBinder.From(rows, columns.size() == 1 ? range.with(Range.Trait.SCALAR) : range);
    }

    /** The calls that return rows: one, or for {@code unnest} one for each array. */
    private static List<SetCalls.Call> calls(Term.Invocation call, Scope scope) {
        String name = call.name().name();
        if (!Invocations.isBuiltIn(call.name()) || !Functions.isTable(name)) {
            return List.of();
        }
        List<Expression> arguments = scope.bind(call.arguments());
        List<List<Expression>> groups =
                name.equals("unnest") ? arguments.stream().map(List::of).toList() : List.of(arguments);
        return groups.stream()
                .map(group -> Invocations.returningRows(call.name(), group)
                        .orElseThrow(() -> Calls.undefined(name, Typing.types(group))))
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

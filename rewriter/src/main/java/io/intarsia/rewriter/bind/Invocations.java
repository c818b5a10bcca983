package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.function.TableFunction;
import io.intarsia.rewriter.function.library.Calls;
import io.intarsia.rewriter.function.library.Functions;
import io.intarsia.rewriter.syntax.QualifiedName;
import io.intarsia.rewriter.syntax.Term;
import io.intarsia.rewriter.type.Coercion;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.Types;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Binds a call: of a scalar or set-returning function here, of an aggregate or window function by its own binder. */
final class Invocations {
    private static final List<String> INTERVAL_PARTS =
            List.of("years", "months", "weeks", "days", "hours", "mins", "secs");

    private static final Map<String, SqlType> ROW_CONVERSIONS =
            Map.of("row_to_json", SqlType.JSON, "to_json", SqlType.JSON, "to_jsonb", SqlType.JSONB);

    private final Scope scope;

    Invocations(Scope scope) {
        this.scope = scope;
    }

    /** Whether the name may be that of one of PostgreSQL's own functions. */
    static boolean isBuiltIn(QualifiedName name) {
        return name.qualifier() == null || TableNames.PG_CATALOG.equals(name.qualifier());
    }

    Expression bind(Term.Invocation call) {
        TableNames.checkCatalog(call.name(), scope.schema());
        String name = call.name().name();
        if (isBuiltIn(call.name()) && Functions.isAggregate(name)) {
            return new AggregateBinder(call, scope).bind();
        }
        Expression result = rowAsJson(call).orElseGet(() -> plain(call, scope.bind(positional(call))));
        if (call.star()
                || call.distinct()
                || !call.orderBy().isEmpty()
                || call.filter() != null
                || call.over() != null) {
            throw SqlState.WRONG_OBJECT_TYPE.error(name
                    + " is not an aggregate or window function, and takes no *, DISTINCT, ORDER BY, FILTER or OVER");
        }
        return result;
    }

    /** The call, if its function returns rows. */
    static Optional<SetCalls.Call> returningRows(QualifiedName name, List<Expression> arguments) {
        return (isBuiltIn(name)
                        ? Functions.table(name.name(), Typing.types(arguments))
                        : Optional.<TableFunction>empty())
                .map(function -> new SetCalls.Call(function, Calls.operands(arguments, function.parameters())));
    }

    private Optional<Expression> rowAsJson(Term.Invocation call) {
        SqlType type = ROW_CONVERSIONS.get(call.name().name());
        return type == null || call.arguments().size() != 1
                ? Optional.empty()
                : RowValue.of(call.arguments().get(0), scope).map(row -> row.json(type, new Operators(scope)));
    }

    private Expression plain(Term.Invocation call, List<Expression> arguments) {
        String name = call.name().name();
        Operators operators = new Operators(scope);
        if (!isBuiltIn(call.name())) {
            boolean inPublic = TableNames.PUBLIC.equals(call.name().qualifier());
            if (!inPublic) {
                throw SqlError.unsupported(
                        "the function " + call.name() + ", outside the schemas public and pg_catalog,");
            }
            return operators.atSite(name, arguments);
        }
        if (name.equals("coalesce") && !arguments.isEmpty()) {
            SqlType type = Typing.commonType("COALESCE", arguments);
            Expression result = new Expression.Coalesce(Typing.operands(arguments, type), type);
            scope.block().forbid(Clause.Allowed.SETS, result, "COALESCE");
            return result;
        }
        if ((name.equals("greatest") || name.equals("least")) && !arguments.isEmpty()) {
            SqlType type = Typing.commonType(name, arguments);
            return Calls.cast(operators.call(name, arguments), type, false);
        }
        if (name.equals("grouping")) {
            return AggregateBinder.grouping(arguments, scope);
        }
        if (name.equals("merge_action")) {
            throw SqlError.unsupported("merge_action()");
        }
        Optional<SetCalls.Call> rows = returningRows(call.name(), arguments);
        if (rows.isPresent()) {
            scope.clause().require(Clause.Allowed.SETS);
            return scope.block().sets().add(rows.get());
        }
        return Calls.resolve(name, arguments)
                .or(() -> cast(name, arguments))
                .orElseGet(() -> operators.atSite(name, arguments));
    }

    /** A cast that is written as a call of its type's name, such as {@code date(created)}. */
    private static Optional<Expression> cast(String name, List<Expression> arguments) {
        return Types.builtIn(name)
                .filter(type -> type.name().equals(name) && arguments.size() == 1)
                .filter(type -> Coercion.EXPLICIT.allows(arguments.get(0).type(), type))
                .map(type -> Calls.cast(arguments.get(0), type, true));
    }

    /** The arguments in order. Only {@code make_interval}, which is seldom called otherwise, takes them by name. */
    private static List<Term> positional(Term.Invocation call) {
        if (!call.name().name().equals("make_interval") || call.arguments().size() > INTERVAL_PARTS.size()) {
            return call.arguments();
        }
        Map<String, Term> given = new HashMap<>();
        boolean named = false;
        for (Term argument : call.arguments()) {
            if (argument instanceof Term.NamedArgument part) {
                named = true;
                if (!INTERVAL_PARTS.contains(part.name())) {
                    throw SqlState.UNDEFINED_FUNCTION.error("make_interval has no parameter \"" + part.name() + "\"");
                }
                if (given.put(part.name(), part.value()) != null) {
                    throw SqlState.SYNTAX_ERROR.error("argument name \"" + part.name() + "\" used more than once");
                }
            } else if (named) {
                throw SqlState.SYNTAX_ERROR.error("positional argument cannot follow named argument");
            } else {
                given.put(INTERVAL_PARTS.get(given.size()), argument);
            }
        }
        return INTERVAL_PARTS.stream()
                .map(part -> given.getOrDefault(part, new Term.NumberConstant("0")))
                .toList();
    }
}

package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.function.TableFunction;
import io.intarsia.sql.function.library.Functions;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.Coercion;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TypeMeasures;
import io.intarsia.sql.type.Types;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Binds a call: of a scalar or set-returning function here, of an aggregate or window function by its own binder. */
final class FunctionCallBinder {
    private static final List<String> INTERVAL_PARTS =
            List.of("years", "months", "weeks", "days", "hours", "mins", "secs");

    private final NameScope scope;

    FunctionCallBinder(NameScope scope) {
        this.scope = scope;
    }

    /** Whether the name may be that of one of PostgreSQL's own functions. */
    static boolean isBuiltIn(QualifiedName name) {
        return name.qualifier() == null || TableResolver.PG_CATALOG.equals(name.qualifier());
    }

    Expression bind(Term.Invocation call) {
        TableResolver.checkCatalog(call.name(), scope.schema());
        String name = call.name().name();
        if (isBuiltIn(call.name()) && Functions.isAggregate(name)) {
            return new AggregateBinder(call, scope).bind();
        }
        Expression result = plain(call.name(), CallArgumentBinder.arguments(name, positional(call), scope));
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
    static Optional<SetReturningCalls.Call> returningRows(QualifiedName name, List<Expression> arguments) {
        return (isBuiltIn(name)
                        ? Functions.table(name.name(), TypeCoercions.types(arguments))
                        : Optional.<TableFunction>empty())
                .map(function ->
                        new SetReturningCalls.Call(function, CallBuilder.operands(arguments, function.parameters())));
    }

    private Expression plain(QualifiedName qualified, List<Expression> arguments) {
        String name = qualified.name();
        OperatorResolver operators = new OperatorResolver(scope);
        if (SchemaTableName.PUBLIC.equals(qualified.qualifier())) {
            List<SqlType> types = TypeCoercions.types(arguments);
            return CallBuilder.apply(
                    scope.schema().publicFunction(name, types).orElseThrow(() -> CallBuilder.undefined(name, types)),
                    arguments);
        }
        if ("information_schema".equals(qualified.qualifier()) && TypeMeasures.FUNCTIONS.containsKey(name)) {
            return operators.atSite(name, arguments);
        }
        if (!isBuiltIn(qualified)) {
            throw SqlError.unsupported("the function " + qualified + ", outside the schemas public and pg_catalog,");
        }
        return keywordForm(name, arguments)
                .or(() -> returningRows(qualified, arguments).map(this::inSelectList))
                .or(() -> CallBuilder.resolve(name, arguments))
                .or(() -> cast(name, arguments))
                .or(() -> typedConstant(name, arguments))
                .orElseGet(() -> operators.atSite(name, arguments));
    }

    /** The forms that look like calls but have rules of their own. */
    private Optional<Expression> keywordForm(String name, List<Expression> arguments) {
        if (arguments.isEmpty()) {
            return name.equals("merge_action") ? Optional.of(mergeAction()) : Optional.empty();
        }
        return switch (name) {
            case "coalesce" -> Optional.of(coalesce(arguments));
            case "greatest", "least" -> {
                SqlType type = TypeCoercions.commonType(name, arguments);
                yield Optional.of(CallBuilder.cast(new OperatorResolver(scope).call(name, arguments), type, false));
            }
            // A row has become JSON already.
            case "row_to_json" ->
                Optional.of(arguments.get(0))
                        .filter(row -> arguments.size() == 1 && row.type().equals(SqlType.JSON));
            case "array_to_json" ->
                arguments.get(0).type().element() == null
                        ? Optional.empty()
                        : CallBuilder.resolve("to_json", arguments);
            case "setseed" ->
                throw SqlError.unsupported("setseed, which would seed one site's connection and not random(),");
            case "grouping" -> Optional.of(AggregateBinder.grouping(arguments, scope));
            case "current_timestamp", "current_time", "localtimestamp", "localtime" -> rounded(name, arguments.get(0));
            default -> Optional.empty();
        };
    }

    private Expression mergeAction() {
        for (NameScope level = scope; level != null; level = level.parent()) {
            if (level.clause() == ClauseKind.MERGE_RETURNING) {
                return Write.ACTION;
            }
        }
        throw SqlState.SYNTAX_ERROR.error("MERGE_ACTION() can only be used in the RETURNING list of a MERGE command");
    }

    private Expression coalesce(List<Expression> arguments) {
        SqlType type = TypeCoercions.commonType("COALESCE", arguments);
        Expression result = new Expression.Coalesce(TypeCoercions.operands(arguments, type), type);
        scope.block().forbid(ClauseKind.Allowed.SETS, result, "COALESCE");
        return result;
    }

    /** A reading of the clock with a precision. */
    private Optional<Expression> rounded(String name, Expression precision) {
        if (!(precision instanceof Expression.Literal literal && literal.value() instanceof Long digits)) {
            return Optional.empty();
        }
        Expression clock = new OperatorResolver(scope).call(name, List.of());
        return Optional.of(CallBuilder.cast(clock, Types.modified(clock.type(), List.of(digits.intValue()), ""), true));
    }

    private Expression inSelectList(SetReturningCalls.Call call) {
        scope.clause().require(ClauseKind.Allowed.SETS);
        return scope.block().sets().add(call);
    }

    /** A cast that is written as a call of its type's name, such as {@code date(created)}. */
    private static Optional<Expression> cast(String name, List<Expression> arguments) {
        return Types.builtIn(name)
                .filter(type -> type.name().equals(name) && arguments.size() == 1)
                .filter(type -> Coercion.EXPLICIT.allows(arguments.get(0).type(), type))
                .map(type -> TypeCoercions.explicit(arguments.get(0), type));
    }

    /** PostgreSQL reads {@code cidr('10.0.0.0/8')} as a constant of that type, even if there is a function of that name. */
    private Optional<Expression> typedConstant(String name, List<Expression> arguments) {
        return arguments.size() == 1 && TypeCoercions.isUnknown(arguments.get(0)) && !Types.isIdentifierType(name)
                ? scope.schema().type(name).map(type -> TypeCoercions.explicit(arguments.get(0), type))
                : Optional.empty();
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

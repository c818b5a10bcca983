package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Condition.And;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.InList;
import io.intarsia.rewriter.algebra.Condition.IsNull;
import io.intarsia.rewriter.algebra.Condition.Not;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Case;
import io.intarsia.rewriter.algebra.Expression.Coalesce;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.dialect.Dialect.Feature;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.function.SiteFunction;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The SQL that Intarsia itself reads. It says everything, in the plainest way, since nothing can be misunderstood. */
public enum FederationDialect implements Dialect {
    INSTANCE;

    private static final Set<String> KEYWORD_FUNCTIONS = Set.of(
            "current_date",
            "current_time",
            "current_timestamp",
            "localtime",
            "localtimestamp",
            "current_user",
            "session_user",
            "current_role",
            "current_catalog",
            "user");
    private static final Set<String> KEYWORD_CALLS = Set.of("nullif", "greatest", "least");

    @Override
    public boolean has(Feature feature) {
        return true;
    }

    @Override
    public Optional<String> template(Expression node) {
        List<String> slots = slots(node.operands().size());
        if (node instanceof Condition condition) {
            return Optional.of("(" + condition(condition, slots) + ")");
        } else if (node instanceof Call call) {
            return Optional.of(call(call, slots));
        } else if (node instanceof Case) {
            String branches = IntStream.range(0, slots.size() / 2)
                    .mapToObj(branch -> " when " + slots.get(2 * branch) + " then " + slots.get(2 * branch + 1))
                    .collect(Collectors.joining());
            return Optional.of(
                    branches.isEmpty() ? "{0}" : "case" + branches + " else " + slots.get(slots.size() - 1) + " end");
        }
        return Optional.of(
                node instanceof Coalesce ? "coalesce(" + String.join(", ", slots) + ")" : cast("{0}", node.type()));
    }

    static String cast(String sql, SqlType type) {
        return "cast(" + sql + " as " + Types.sql(type) + ")";
    }

    private static List<String> slots(int count) {
        return IntStream.range(0, count).mapToObj(index -> "{" + index + "}").toList();
    }

    private static String condition(Condition condition, List<String> slots) {
        if (condition instanceof Comparison comparison) {
            return "{0} " + comparison.relationship().symbol() + " {1}";
        } else if (condition instanceof AnyElement any) {
            return "{0} " + any.relationship().symbol() + " any ({1})";
        } else if (condition instanceof InList) {
            return "{0} in (" + String.join(", ", slots.subList(1, slots.size())) + ")";
        } else if (condition instanceof Not || condition instanceof IsNull) {
            return condition instanceof Not ? "not {0}" : "{0} is null";
        }
        return String.join(condition instanceof And ? " and " : " or ", slots);
    }

    private static String call(Call call, List<String> slots) {
        String name = call.function().name();
        if (call.function().isOperator()) {
            String symbol = name.replace("?", "??");
            return slots.size() == 1 ? "(" + symbol + " {0})" : "({0} " + symbol + " {1})";
        }
        return switch (name) {
            case SiteFunction.CAST -> cast("{0}", call.type());
            case "array[]" -> cast("array[" + String.join(", ", slots) + "]", call.type());
            case "[]" ->
                "({0})" + slots.stream().skip(1).map(slot -> "[" + slot + "]").collect(Collectors.joining());
            case "[:]" -> "({0})[{1}:{2}]";
            default ->
                KEYWORD_FUNCTIONS.contains(name) && slots.isEmpty()
                        ? name
                        : functionName(name) + "(" + String.join(", ", slots) + ")";
        };
    }

    /** Quotes keep {@code extract} and {@code position} from being read as SQL's special forms. */
    private static String functionName(String name) {
        return KEYWORD_CALLS.contains(name) ? name : SqlText.quoteIfNeeded(name);
    }

    @Override
    public Optional<String> template(AggregateCall call) {
        List<String> slots = slots(call.arguments().size());
        String name = call.function().name();
        if (call.function().form() == AggregateFunction.Form.ORDERED_SET) {
            return Optional.of(name + "(" + String.join(", ", slots.subList(0, slots.size() - 1))
                    + ") within group ({order}){suffix}");
        }
        String arguments = slots.isEmpty() && name.equals("count") ? "*" : String.join(", ", slots);
        return Optional.of(name + "({distinct}" + arguments + "{order}){suffix}");
    }

    @Override
    public Optional<String> template(WindowCall call) {
        return template(call.call());
    }

    @Override
    public Optional<String> ordering(SqlType type) {
        return Optional.of("{0}");
    }

    @Override
    public boolean groups(SqlType type) {
        return true;
    }

    @Override
    public Optional<String> parameter(SqlType type) {
        return Optional.of(cast("?", type));
    }

    @Override
    public int arrayLimit() {
        return Integer.MAX_VALUE;
    }
}

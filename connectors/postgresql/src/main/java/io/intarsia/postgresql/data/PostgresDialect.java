package io.intarsia.postgresql.data;

import io.intarsia.federation.catalog.SiteLocale;
import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Call;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.dialect.TemplateSlots;
import io.intarsia.sql.function.AggregateFunction;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.SiteFunction;
import io.intarsia.sql.syntax.Keywords;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import io.intarsia.sql.type.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The SQL of a PostgreSQL site, which can say nearly everything. What depends on a locale is pinned to {@code "C"}.
 * Under a language's collation it is left to the driver, since the sites' versions of ICU need not agree.
 */
public final class PostgresDialect implements Dialect {
    private static final String AS_IT_IS = "{0}";
    private static final String IN_LOCALE_C = "({0} collate \"C\")";
    private static final Set<String> KNOWING_LETTERS =
            Set.of("upper", "lower", "initcap", "~~*", "!~~*", "~", "!~", "~*", "!~*");
    private static final Set<String> KNOWING_BYTES =
            Set.of("octet_length", "bit_length", "md5", "ascii", "chr", "length", "char_length", "character_length");
    private static final Set<String> ORDERING = Set.of("min", "max", "greatest", "least");
    private static final Set<String> KEYWORDS = Set.of("extract", "position", "overlaps");
    private static final Map<String, String> SPELLED =
            Map.of("~~", "like", "!~~", "not like", "~~*", "ilike", "!~~*", "not ilike");
    private static final int ARRAY_LIMIT = 100_000;

    private final Collation collation;
    private final SiteLocale locale;
    private final PostgresRelease release;

    public PostgresDialect(Collation collation, SiteLocale locale, PostgresRelease release) {
        this.release = release;
        this.collation = collation;
        this.locale = locale;
    }

    @Override
    public boolean has(Feature feature) {
        return true;
    }

    @Override
    public Optional<String> template(Expression node) {
        if (!release.agrees(node) || (!locale.countsCharacters() && takesTextApart(node))) {
            return Optional.empty();
        }
        if (node instanceof Call call) {
            return call.function().runsAtSite()
                    ? operands(call).map(operands -> call(call, operands))
                    : Optional.empty();
        }
        if (node instanceof Cast cast) {
            return cast(cast);
        }
        if (node instanceof Comparison comparison) {
            return compared(comparison.relationship(), comparison.left(), "{1}");
        }
        if (node instanceof AnyElement any) {
            return compared(any.relationship(), any.operand(), "any ({1})");
        }
        List<String> operands = TemplateSlots.slots(node.operands().size());
        return node instanceof Condition.InList
                ? Optional.of(TemplateSlots.in(operands))
                : TemplateSlots.logic(node, operands);
    }

    /** Whether a node may do more with a text than compare it, choose it or join it to another. */
    private static boolean takesTextApart(Expression node) {
        if (node instanceof Cast cast) {
            SqlType type = Types.elementOf(cast.type());
            return (type.isText() && type.precision() != SqlType.ANY) || type.kind() == Kind.JSONB;
        }
        return node instanceof Call call
                && !call.function().name().equals("||")
                && !call.function().name().equals(SiteFunction.CAST)
                && Stream.concat(Stream.of(node), node.operands().stream())
                        .map(value -> Types.elementOf(value.type()))
                        .anyMatch(type -> type.isText()
                                || type.kind() == Kind.JSON
                                || type.name().equals("citext"));
    }

    /** Equality takes no collation, so that the site's indexes serve it. */
    private Optional<String> compared(ComparisonOperator relationship, Expression left, String right) {
        return (relationship.orders() ? ordering(left.type()) : Optional.of(AS_IT_IS))
                .map(operand -> TemplateSlots.infix(operand, relationship.symbol(), right));
    }

    /** An explicit cast would cut text that an assignment refuses, so the site is asked for the latter by name. */
    private static Optional<String> cast(Cast cast) {
        SqlType type = cast.type();
        SqlType element = Types.elementOf(type);
        if (cast.explicit() || !(element.isText() || Types.isOpaque(type)) || element.precision() == SqlType.ANY) {
            return Optional.of(castTo(type));
        }
        // The modifier of a text type is its length plus the four bytes of a header.
        String checked = "\"" + type.name() + "\"(" + castTo(type.withoutModifiers()) + ", "
                + (type.precision() + Integer.BYTES) + ", false)";
        return type.isText() ? Optional.of(checked) : Optional.empty();
    }

    private static String castTo(SqlType type) {
        return "cast({0} as " + Types.sql(type) + ")";
    }

    private Optional<List<String>> operands(Call call) {
        List<String> operands =
                new ArrayList<>(TemplateSlots.slots(call.operands().size()));
        if (isNarrowed(call)) {
            operands.set(0, castTo(call.type()));
        }
        if (operands.isEmpty() || !call.function().runsInDriver()) {
            return Optional.of(operands);
        }
        return firstOperand(call.function()).map(template -> {
            operands.set(0, TemplateSlots.around(template, operands.get(0)));
            return operands;
        });
    }

    /** Whether narrower integers alone would make the site choose a narrower overload, which overflows sooner. */
    private static boolean isNarrowed(Call call) {
        SqlType type = call.type();
        return type.isInteger()
                && !call.operands().isEmpty()
                && call.function().parameters().stream().allMatch(type::equals)
                && call.operands().stream().noneMatch(operand -> operand.type().kind() == type.kind());
    }

    private Optional<String> firstOperand(ScalarFunction function) {
        String name = function.name();
        List<SqlType> parameters = function.parameters();
        if (ORDERING.contains(name)) {
            return ordering(parameters.get(0));
        }
        boolean regex = name.startsWith("regexp_")
                || (name.equals("substring") && parameters.get(1).isText());
        if (parameters.get(0).isText() && (regex || KNOWING_LETTERS.contains(name))) {
            return inLocaleC(locale == SiteLocale.C);
        }
        return locale == SiteLocale.OTHER_ENCODING && KNOWING_BYTES.contains(name)
                ? Optional.empty()
                : Optional.of(AS_IT_IS);
    }

    private static String call(Call call, List<String> operands) {
        String name = call.function().name();
        if (call.function().isOperator()) {
            // To JDBC a lone question mark is a parameter.
            String symbol = SPELLED.getOrDefault(name, name.replace("?", "??"));
            return operands.size() == 1
                    ? "(" + symbol + " " + operands.get(0) + ")"
                    : TemplateSlots.infix(operands.get(0), symbol, operands.get(1));
        }
        return switch (name) {
            case SiteFunction.CAST -> castTo(call.type());
            case "array[]" -> "cast(array[" + String.join(", ", operands) + "] as " + Types.sql(call.type()) + ")";
            case "[]" -> "((" + operands.get(0) + ")[" + String.join("][", operands.subList(1, operands.size())) + "])";
            case "[:]" -> "(({0})[{1}:{2}])";
            case "nullif", "greatest", "least" -> TemplateSlots.call(name, operands);
            default ->
                TemplateSlots.call(
                        call.function() instanceof SiteFunction || KEYWORDS.contains(name)
                                ? Keywords.quoteIfNeeded(name)
                                : name,
                        operands);
        };
    }

    @Override
    public Optional<String> template(AggregateCall call) {
        if (!release.agrees(call)) {
            return Optional.empty();
        }
        String name = call.function().name();
        List<String> arguments =
                new ArrayList<>(TemplateSlots.slots(call.arguments().size()));
        if (call.function().form() == AggregateFunction.Form.ORDERED_SET) {
            return Optional.of(name + "(" + String.join(", ", arguments.subList(0, arguments.size() - 1))
                    + ") within group ({order}){suffix}");
        }
        // DISTINCT sorts the arguments, and a collection shows that order.
        if (ORDERING.contains(name) || (call.distinct() && call.function().keepsInput())) {
            return ordering(call.arguments().get(0).type()).map(first -> {
                arguments.set(0, first);
                return TemplateSlots.aggregate(name, arguments);
            });
        }
        boolean widened = name.equals("sum")
                && call.arguments().get(0).type().kind()
                        != call.function().parameters().get(0).kind();
        return Optional.of(TemplateSlots.aggregate(
                name, widened ? List.of(castTo(call.function().parameters().get(0))) : arguments));
    }

    @Override
    public Optional<String> template(WindowCall call) {
        return template(call.call());
    }

    @Override
    public Optional<String> ordering(SqlType type) {
        SqlType element = Types.elementOf(type);
        boolean inOrder = locale == SiteLocale.C || locale == SiteLocale.CODE_POINT_ORDER;
        if (element.kind() == Kind.JSONB) {
            // Strings inside jsonb always follow the database's own collation.
            return inLocaleC(inOrder).filter(AS_IT_IS::equals);
        }
        return element.isText() ? inLocaleC(inOrder) : Optional.of(AS_IT_IS);
    }

    private Optional<String> inLocaleC(boolean already) {
        return collation.isCodePoint() && locale.isUtf8()
                ? Optional.of(already ? AS_IT_IS : IN_LOCALE_C)
                : Optional.empty();
    }

    @Override
    public boolean groups(SqlType type) {
        return Types.isComparable(type);
    }

    @Override
    public Optional<String> parameter(SqlType type) {
        return Optional.of(TemplateSlots.around(castTo(type.withoutModifiers()), "?"));
    }

    @Override
    public int arrayLimit() {
        return ARRAY_LIMIT;
    }
}

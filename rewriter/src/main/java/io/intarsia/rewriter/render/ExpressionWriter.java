package io.intarsia.rewriter.render;

import static java.util.Objects.requireNonNull;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Condition.AnyElement;
import io.intarsia.rewriter.algebra.Condition.AnyRow;
import io.intarsia.rewriter.algebra.Condition.Comparison;
import io.intarsia.rewriter.algebra.Condition.IsNull;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expression.Subquery;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.Relation.Window;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.dialect.Dialect.Feature;
import io.intarsia.rewriter.dialect.SqlTemplates;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes expressions. What reads nothing of the site's rows is computed by the driver and goes as one value. */
final class ExpressionWriter {
    private final RenderTarget target;
    private final Dialect dialect;
    private final QueryWriter queries;

    ExpressionWriter(RenderTarget target, QueryWriter queries) {
        this.target = target;
        this.dialect = target.dialect();
        this.queries = queries;
    }

    String write(Expression expression, RenderScope scope) {
        if (expression instanceof Column column && scope.find(column) != null) {
            return requireNonNull(scope.find(column));
        }
        if (target.takesAsValue(expression) && !scope.namesAny(Expressions.columns(expression))) {
            return target.value(expression);
        }
        if (expression instanceof Subquery subquery) {
            return switch (subquery.use()) {
                case SCALAR -> "(" + queries.nested(subquery.query(), scope) + ")";
                case EXISTS -> "exists (" + queries.nested(subquery.query(), scope) + ")";
                case ARRAY -> {
                    NotPushable.unless(dialect.has(Feature.SHIPPED_ROWS), "ARRAY");
                    yield "array(" + queries.nested(subquery.query(), scope) + ")";
                }
            };
        }
        if (expression instanceof AnyRow any) {
            return anyRow(any, scope);
        }
        NotPushable.unless(target.computes(expression), "a function that needs another site");
        Expression node = dialect.adapt(expression);
        return SqlTemplates.fill(NotPushable.require(dialect.template(node), node), writeAll(node.operands(), scope));
    }

    /** An item of a select list. */
    String selected(Expression expression, RenderScope scope) {
        NotPushable.unless(
                dialect.echoes(expression.type()) || scope.namesAny(Expressions.columns(expression)),
                "a value in a select list");
        return write(expression, scope);
    }

    List<String> writeAll(List<? extends Expression> expressions, RenderScope scope) {
        return expressions.stream().map(expression -> write(expression, scope)).toList();
    }

    /** The conjuncts, without the parentheses that a lone comparison does not need. */
    List<String> conditions(Expression condition, RenderScope scope) {
        List<String> conditions = new ArrayList<>();
        for (Expression conjunct : Expressions.conjuncts(condition)) {
            String sql = write(conjunct, scope);
            boolean simple = (conjunct instanceof Comparison || conjunct instanceof IsNull)
                    && !sql.toLowerCase(Locale.ROOT).contains(" or ");
            conditions.add(simple ? unwrap(sql) : sql);
        }
        return conditions;
    }

    /** An atom that starts with a parenthesis is enclosed by it, unless that closes earlier. */
    private static String unwrap(String atom) {
        int depth = 0;
        for (int index = 0; index < atom.length() - 1; index++) {
            depth += atom.charAt(index) == '(' ? 1 : atom.charAt(index) == ')' ? -1 : 0;
            if (depth == 0) {
                return atom;
            }
        }
        return atom.endsWith(")") ? atom.substring(1, atom.length() - 1) : atom;
    }

    private String anyRow(AnyRow any, RenderScope scope) {
        List<String> operands = writeAll(any.operands(), scope);
        if (any.query() instanceof Shipment keys && operands.size() == 1) {
            Expression array = new Expression.Parameter(
                    0, keys.columns().get(0).type().withoutModifiers().array());
            AnyElement test = new AnyElement(any.relationship(), any.operands().get(0), array);
            return SqlTemplates.fill(
                    NotPushable.require(dialect.template(test), test),
                    List.of(operands.get(0), target.arrays(keys).get(0)));
        }
        any.operands().forEach(operand -> requireGrouping(operand.type()));
        if (any.relationship() == ComparisonOperator.EQUAL) {
            NotPushable.unless(operands.size() == 1 || dialect.has(Feature.GENERAL_IN_QUERY), "a row with IN");
            NotPushable.unless(canSeek(any.operands(), any.query().columns()), "IN with integers of two widths");
            String row = operands.size() == 1 ? operands.get(0) : "(" + String.join(", ", operands) + ")";
            return "(" + row + " in (" + queries.nested(any.query(), scope) + "))";
        }
        // Sites that lack lateral subqueries also differ from PostgreSQL about ANY over no rows or over nulls.
        NotPushable.unless(dialect.has(Feature.LATERAL), "ANY");
        String left =
                any.relationship().orders() ? ordered(any.operands().get(0).type(), operands.get(0)) : operands.get(0);
        return "(" + left + " " + any.relationship().symbol() + " any (" + queries.nested(any.query(), scope) + "))";
    }

    /** Whether the site's IN can look for these values among those of a query. */
    boolean canSeek(List<? extends Expression> sought, List<? extends Expression> among) {
        return dialect.has(Feature.GENERAL_IN_QUERY)
                || IntStream.range(0, sought.size())
                        .allMatch(i -> !sought.get(i).type().isInteger()
                                || sought.get(i).type().kind()
                                        == among.get(i).type().kind());
    }

    void requireGrouping(SqlType type) {
        NotPushable.unless(dialect.groups(type), "equality of " + type.name());
    }

    private String ordered(SqlType type, String sql) {
        return SqlTemplates.fill(NotPushable.require(dialect.ordering(type), type), List.of(sql));
    }

    String sortKey(SortKey key, String sql) {
        return ordered(key.column().type(), sql)
                + (key.descending() ? " desc" : "")
                + (key.nullsFirst() ? " nulls first" : " nulls last");
    }

    private List<String> sortKeys(List<SortKey> keys, RenderScope scope) {
        return keys.stream()
                .map(key -> sortKey(key, write(key.column(), scope)))
                .toList();
    }

    String aggregate(AggregateCall call, RenderScope scope) {
        return aggregate(NotPushable.require(dialect.template(call), call), call, "", scope);
    }

    String window(Window window, WindowCall call, RenderScope scope) {
        window.partition().forEach(column -> requireGrouping(column.type()));
        String over = SelectBuilder.clause("partition by ", writeAll(window.partition(), scope), ", ")
                + SelectBuilder.clause(" order by ", sortKeys(window.order(), scope), ", ")
                + frame(call, scope);
        return aggregate(
                NotPushable.require(dialect.template(call), call), call.call(), " over (" + over.strip() + ")", scope);
    }

    private String frame(WindowCall call, RenderScope scope) {
        String frame = " " + words(call.unit()) + " between " + bound(call.start(), scope) + " and "
                + bound(call.end(), scope);
        if (call.exclusion() != WindowCall.Exclusion.NO_OTHERS) {
            return frame + " exclude " + words(call.exclusion());
        }
        return frame.equals(" range between unbounded preceding and current row") ? "" : frame;
    }

    private String bound(WindowCall.Bound bound, RenderScope scope) {
        return bound.offset().map(offset -> write(offset, scope) + " ").orElse("") + words(bound.direction());
    }

    /** The constants of the algebra's enums are named by their SQL. */
    static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private String aggregate(String template, AggregateCall call, String over, RenderScope scope) {
        if (call.distinct()) {
            call.arguments().forEach(argument -> requireGrouping(argument.type()));
        }
        List<String> arguments = writeAll(call.arguments(), scope);
        List<String> order = sortKeys(call.order(), scope);
        // With DISTINCT the sort keys must repeat the arguments to the letter, which a collation or a second ? breaks.
        NotPushable.unless(
                !call.distinct()
                        || order.stream()
                                .allMatch(key -> arguments.stream()
                                        .anyMatch(argument -> !SiteRenderTarget.hasParameter(argument)
                                                && key.startsWith(argument + " ")
                                                && !key.contains(" collate "))),
                "DISTINCT with ORDER BY");
        String filter = call.filter().equals(Literal.TRUE) ? "" : " filter (where " + write(call.filter(), scope) + ")";
        return SqlTemplates.fill(
                template,
                arguments,
                Map.of(
                        "distinct",
                        call.distinct() ? "distinct " : "",
                        "order",
                        SelectBuilder.clause(" order by ", order, ", "),
                        "suffix",
                        filter + over));
    }
}

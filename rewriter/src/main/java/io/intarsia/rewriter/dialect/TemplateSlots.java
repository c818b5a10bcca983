package io.intarsia.rewriter.dialect;

import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Writes the slots of templates, and the nodes that all sites spell alike. */
public final class TemplateSlots {
    private TemplateSlots() {}

    public static String slot(int index) {
        return "{" + index + "}";
    }

    public static List<String> slots(int count) {
        return IntStream.range(0, count).mapToObj(TemplateSlots::slot).toList();
    }

    /** A template of one operand, applied to some SQL. */
    public static String around(String template, String sql) {
        return SqlTemplates.fill(template, List.of(sql));
    }

    public static String call(String name, List<String> operands) {
        return name + "(" + String.join(", ", operands) + ")";
    }

    public static String aggregate(String name, List<String> arguments) {
        String list = arguments.isEmpty() && name.equals("count") ? "*" : String.join(", ", arguments);
        return name + "({distinct}" + list + "{order}){suffix}";
    }

    public static String infix(String left, String operator, String right) {
        return "(" + left + " " + operator + " " + right + ")";
    }

    public static String in(List<String> operands) {
        return infix(operands.get(0), "in", call("", operands.subList(1, operands.size())));
    }

    /** AND, OR, NOT, IS NULL, CASE and COALESCE. */
    public static Optional<String> logic(Expression node, List<String> operands) {
        if (node instanceof Condition.And || node instanceof Condition.Or) {
            return Optional.of("(" + String.join(node instanceof Condition.And ? " and " : " or ", operands) + ")");
        }
        if (node instanceof Condition.Not) {
            return Optional.of("(not " + operands.get(0) + ")");
        }
        if (node instanceof Condition.IsNull) {
            return Optional.of(infix(operands.get(0), "is", "null"));
        }
        if (node instanceof Expression.Case) {
            StringBuilder sql = new StringBuilder("(case");
            for (int index = 0; index + 1 < operands.size(); index += 2) {
                sql.append(" when ")
                        .append(operands.get(index))
                        .append(" then ")
                        .append(operands.get(index + 1));
            }
            return Optional.of(sql + " else " + operands.get(operands.size() - 1) + " end)");
        }
        return node instanceof Expression.Coalesce ? Optional.of(call("coalesce", operands)) : Optional.empty();
    }
}

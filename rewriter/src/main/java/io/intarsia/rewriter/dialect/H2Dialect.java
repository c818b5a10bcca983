package io.intarsia.rewriter.dialect;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.type.Collation;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.SqlType.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The SQL of an H2 site, which says only what has PostgreSQL's meaning whatever the compatibility mode. */
public final class H2Dialect implements Dialect {
    /** H2 searches an array parameter from its start for each row. */
    private static final int ARRAY_LIMIT = 2000;

    private final H2Types types;
    private final H2Comparisons comparisons;
    private final H2Calls calls;

    /**
     * Describes a site.
     *
     * @param mode the compatibility mode, as {@code INFORMATION_SCHEMA.SETTINGS} gives it
     * @param exactText whether the database has no collation and no column that ignores case
     */
    public H2Dialect(Collation collation, String mode, boolean exactText) {
        types = new H2Types(collation, mode, exactText);
        comparisons = new H2Comparisons(types);
        calls = new H2Calls(types);
    }

    @Override
    public boolean has(Feature feature) {
        return false;
    }

    @Override
    public Optional<String> template(Expression node) {
        if (node instanceof Condition.Comparison comparison) {
            return comparisons.comparison(comparison);
        }
        if (node instanceof Condition.InList in) {
            return comparisons.inList(in);
        }
        if (node instanceof Condition.AnyElement any) {
            return comparisons.anyElement(any);
        }
        if (!(node instanceof Condition) && !(types.computes(node.type()) && computable(node.operands()))) {
            return Optional.empty();
        }
        if (node instanceof Expression.Call call) {
            return calls.call(call);
        }
        return node instanceof Expression.Cast cast ? calls.cast(cast) : Slots.logic(node, typedOperands(node));
    }

    private boolean computable(List<Expression> operands) {
        return operands.stream()
                .allMatch(operand -> types.computes(operand.type())
                        && !H2Types.mayBeText(operand)
                        && operand.type().kind() != Kind.ARRAY);
    }

    /** A numeric parameter has no type of its own, and adding zero gives it one without changing its scale. */
    private static List<String> typedOperands(Expression node) {
        List<String> operands = new ArrayList<>();
        for (Expression operand : node.operands()) {
            String slot = Slots.slot(operands.size());
            boolean bare = operand.type().kind() == Kind.NUMERIC
                    && Expressions.columns(operand).isEmpty();
            operands.add(bare ? Slots.infix(slot, "+", "cast(0 as numeric(1))") : slot);
        }
        return operands;
    }

    @Override
    public Optional<String> template(AggregateCall call) {
        String name = call.function().name();
        String plain = Slots.aggregate(name, Slots.slots(call.arguments().size()));
        if (name.equals("count") || !call.order().isEmpty()) {
            return Optional.of(plain).filter(sql -> call.order().isEmpty());
        }
        if (call.arguments().size() != 1 || !computable(call.arguments())) {
            return Optional.empty();
        }
        Expression argument = call.arguments().get(0);
        SqlType type = argument.type();
        return switch (name) {
            case "sum" ->
                Optional.of(plain)
                        .filter(sql -> (type.isInteger() || type.kind() == Kind.NUMERIC)
                                && !Expressions.columns(argument).isEmpty());
            case "bool_and", "bool_or", "every" -> Optional.of(plain);
            case "min", "max" ->
                type.kind() == Kind.CHAR
                        ? Optional.empty()
                        : types.order(argument)
                                .map(key -> type.isText()
                                        ? "utf8tostring(" + Slots.aggregate(name, List.of(key)) + ")"
                                        : plain);
            default -> Optional.empty();
        };
    }

    /** H2 computes a frame anew for each row, so the driver is quicker at all but numbering rows. */
    @Override
    public Optional<String> template(WindowCall call) {
        String name = call.call().function().name();
        boolean defaultFrame = call.unit() == WindowCall.Unit.RANGE
                && call.start().direction() == WindowCall.Direction.UNBOUNDED_PRECEDING
                && call.end().direction() == WindowCall.Direction.CURRENT_ROW
                && call.exclusion() == WindowCall.Exclusion.NO_OTHERS;
        return name.equals("row_number") && defaultFrame
                ? Optional.of(Slots.aggregate(name, List.of()))
                : Optional.empty();
    }

    @Override
    public Optional<String> ordering(SqlType type) {
        return types.order(type);
    }

    @Override
    public boolean groups(SqlType type) {
        return types.groups(type);
    }

    @Override
    public Optional<String> parameter(SqlType type) {
        return Optional.of(H2Types.parameter(type));
    }

    @Override
    public int arrayLimit() {
        return ARRAY_LIMIT;
    }
}

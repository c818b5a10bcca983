package io.intarsia.h2.data;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation.Lock;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.dialect.TemplateSlots;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.SqlType.Kind;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The SQL of an H2 site, which says only what has PostgreSQL's meaning whatever the compatibility mode. */
public final class H2Dialect implements Dialect {
    /** H2 searches an array parameter from its start for each row. */
    private static final int ARRAY_LIMIT = 1000;

    private final H2TypeSemantics types;
    private final H2Comparisons comparisons;
    private final H2FunctionTemplates calls;
    private final H2LikePatterns patterns;

    /**
     * Describes a site.
     *
     * @param mode the compatibility mode, as {@code INFORMATION_SCHEMA.SETTINGS} gives it
     * @param exactText whether the database has no collation and no column that ignores case
     */
    public H2Dialect(Collation collation, String mode, boolean exactText) {
        types = new H2TypeSemantics(collation, mode, exactText);
        comparisons = new H2Comparisons(types);
        calls = new H2FunctionTemplates(types);
        patterns = new H2LikePatterns(types);
    }

    /** Whether the site takes an empty text for null, as in Oracle's mode. */
    public boolean losesEmptyText() {
        return !types.computes(SqlType.TEXT);
    }

    @Override
    public boolean has(Feature feature) {
        return false;
    }

    /** WAIT 0 is H2's other word for NOWAIT, and tells the connection that it is to wait and try again. */
    @Override
    public String lockClause(Lock.Strength strength, Lock.Waiting waiting) {
        return waiting == Lock.Waiting.WAIT
                ? " for update wait 0"
                : Dialect.super.lockClause(Lock.Strength.UPDATE, waiting);
    }

    @Override
    public Expression adapt(Expression node) {
        if (node instanceof Condition.Comparison comparison) {
            return comparisons.adapt(comparison);
        }
        if (node instanceof Condition.Or) {
            return node.map(H2Comparisons::adaptAlternative);
        }
        return node instanceof Expression.Call call ? patterns.adapt(call) : node;
    }

    @Override
    public Optional<String> template(Expression node) {
        if (node instanceof Condition.Comparison comparison) {
            return comparisons.comparison(comparison);
        }
        if (node instanceof Expression.Call call && call.function().equals(H2Comparisons.EQUAL_UNLESS_EMPTY)) {
            return Optional.of("({0} = {1} and ({2} or {0} <> {0}))");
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
            return calls.call(call).or(() -> patterns.template(call));
        }
        return node instanceof Expression.Cast cast
                ? calls.cast(cast)
                : TemplateSlots.logic(node, TemplateSlots.slots(node.operands().size()));
    }

    private boolean computable(List<Expression> operands) {
        return operands.stream()
                .allMatch(operand -> types.computes(operand.type())
                        && !H2TypeSemantics.mayBeText(operand)
                        && (operand instanceof Column ? operand.type().kind() != Kind.ARRAY : echoes(operand.type())));
    }

    @Override
    public Optional<String> template(AggregateCall call) {
        String name = call.function().name();
        String plain = TemplateSlots.aggregate(
                name, TemplateSlots.slots(call.arguments().size()));
        if (name.equals("count") && call.order().isEmpty()) {
            return Optional.of(plain);
        }
        if (call.arguments().size() != 1 || !call.order().isEmpty() || !computable(call.arguments())) {
            return Optional.empty();
        }
        Expression argument = call.arguments().get(0);
        SqlType type = argument.type();
        return switch (name) {
            case "sum" -> Optional.of(plain).filter(sql -> type.isInteger() || type.kind() == Kind.NUMERIC);
            case "bool_and", "bool_or", "every" -> Optional.of(plain);
            case "min", "max" ->
                type.kind() == Kind.CHAR
                        ? Optional.empty()
                        : types.order(argument)
                                .map(key -> type.isText()
                                        ? "utf8tostring(" + TemplateSlots.aggregate(name, List.of(key)) + ")"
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
                ? Optional.of(TemplateSlots.aggregate(name, List.of()))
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
        return Optional.of(H2TypeSemantics.parameter(type));
    }

    /** H2 has no negative zero, no 24:00, and no type for an array parameter. */
    @Override
    public boolean echoes(SqlType type) {
        return types.computes(type)
                && !Set.of(Kind.REAL, Kind.DOUBLE, Kind.TIME, Kind.ARRAY).contains(type.kind());
    }

    @Override
    public int arrayLimit() {
        return ARRAY_LIMIT;
    }
}

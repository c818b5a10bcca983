package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Cast;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.type.Coercion;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches for a row that satisfies a condition, by trying values near its constants. A row that is found is real, while
 * an exotic one may be missed, as may any once the tries are used up.
 */
final class WitnessRowSearch {
    private static final int TRIES_PER_SEARCH = 2_000;
    private static final int TRIES_IN_ALL = 100_000;
    private static final int SMALL_INTEGERS = 64;

    private final ConstantFolding folding;
    private int triesLeft = TRIES_IN_ALL;

    WitnessRowSearch(Collation collation) {
        this.folding = new ConstantFolding(collation);
    }

    Optional<Map<Column, Literal>> find(Expression condition) {
        List<Map<Column, Literal>> rows = triesLeft > 0 ? rowsNear(condition) : List.of();
        triesLeft -= rows.size();
        return rows.stream()
                .filter(row ->
                        folding.decide(Expressions.substitute(condition, row)).equals(Literal.TRUE))
                .findFirst();
    }

    private List<Map<Column, Literal>> rowsNear(Expression condition) {
        List<Map<Column, Literal>> rows = List.of(Map.of());
        for (Column column : Expressions.columns(condition)) {
            List<Map<Column, Literal>> shorter = rows;
            rows = valuesNear(condition, column).stream()
                    .flatMap(value -> shorter.stream().map(row -> {
                        Map<Column, Literal> longer = new LinkedHashMap<>(row);
                        longer.put(column, value);
                        return longer;
                    }))
                    .limit(TRIES_PER_SEARCH)
                    .toList();
        }
        return rows;
    }

    private Set<Literal> valuesNear(Expression condition, Column column) {
        List<Literal> near = new ArrayList<>();
        addNeighbours(condition, column, near);
        near.add(new Literal(null, column.type()));
        near.addAll(List.of(Literal.TRUE, Literal.FALSE, new Literal("a", SqlType.TEXT)));
        LongStream.range(0, column.type().isText() ? 1 : SMALL_INTEGERS)
                .forEach(small -> near.add(new Literal(small, SqlType.INTEGER)));
        Set<Literal> values = new LinkedHashSet<>();
        near.stream()
                .filter(value -> Coercion.ASSIGNMENT.allows(value.type(), column.type()))
                .forEach(value ->
                        folding.fold(new Cast(value, column.type(), false)).ifPresent(values::add));
        return values;
    }

    private void addNeighbours(Expression expression, Column column, List<Literal> near) {
        Optional<Literal> constant = folding.fold(expression);
        if (constant.isPresent()) {
            near.add(constant.get());
            neighbours(constant.get().value())
                    .forEach(value ->
                            near.add(new Literal(value, constant.get().type().withoutModifiers())));
        } else if (Expressions.columns(expression).contains(column)) {
            expression.operands().forEach(operand -> addNeighbours(operand, column, near));
        }
    }

    private static List<Object> neighbours(@Nullable Object value) {
        if (value instanceof Long integer) {
            return List.of(integer - 1, integer + 1);
        }
        if (value instanceof BigDecimal decimal) {
            BigDecimal step = decimal.ulp().movePointLeft(1);
            return List.of(
                    decimal.subtract(decimal.ulp()),
                    decimal.add(decimal.ulp()),
                    decimal.subtract(step),
                    decimal.add(step));
        }
        if (value instanceof Double real) {
            return List.of(Math.nextDown(real), Math.nextUp(real));
        }
        if (value instanceof LocalDate date && date.getYear() > 0 && date.getYear() < 9999) {
            return List.of(date.minusDays(1), date.plusDays(1));
        }
        if (value instanceof LocalDateTime time && time.getYear() > 0 && time.getYear() < 9999) {
            return List.of(time.minusSeconds(1), time.plusSeconds(1));
        }
        return value instanceof String text ? List.of(text + "a", text.replace("%", "")) : List.of();
    }
}

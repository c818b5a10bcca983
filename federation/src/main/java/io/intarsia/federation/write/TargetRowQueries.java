package io.intarsia.federation.write;

import static java.util.Objects.requireNonNull;

import io.intarsia.federation.write.table.ColumnList;
import io.intarsia.federation.write.table.WritableTable;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.type.SqlType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The queries of an UPDATE, DELETE or MERGE. They hand on <em>matches</em>: a target row as {@link WritableTable#flatten}
 * writes it, or nulls; then its number, whether there is a source row, and that row's columns.
 */
final class TargetRowQueries {
    private static final Literal UNPLACED = new Literal(-1L, SqlType.BIGINT);
    private static final Literal NO_NUMBER = new Literal(null, SqlType.BIGINT);

    private final CompiledWriteTarget target;
    private final Write write;
    private final List<Column> columns = new ArrayList<>();
    private final Column place = new Column("fragment", SqlType.BIGINT);
    private final Column number = new Column("number", SqlType.BIGINT);
    private final Column hasSource = new Column("has_source", SqlType.BOOLEAN);
    private final List<TableColumn> valued;

    TargetRowQueries(CompiledWriteTarget target) {
        this.target = target;
        this.write = target.write();
        columns.addAll(target.rowOf(write.target().outputs()));
        columns.add(place);
        while (columns.size() < target.table().flatWidth()) {
            columns.add(place.twin());
        }
        columns.add(number);
        columns.add(hasSource);
        columns.addAll(target.sourceColumns());
        this.valued = target.table().columns().columns().stream()
                .filter(column -> write.actions().stream()
                        .anyMatch(action -> action.values().containsKey(column)))
                .toList();
    }

    /** The columns of a match. */
    List<Column> columns() {
        return columns;
    }

    /** The columns for which {@link #decided} gives values. */
    List<TableColumn> valued() {
        return valued;
    }

    /** Whether a target row may be part of several matches. */
    boolean joins() {
        return !write.source().equals(LeafRelation.Values.ONE_ROW);
    }

    /** Whether target rows are numbered, because only that tells equal rows from a row that is matched twice. */
    boolean numbers() {
        return joins() && target.table().isKeyless();
    }

    boolean handles(Write.Match match) {
        return write.actions().stream().anyMatch(action -> action.match() == match);
    }

    /** The target's columns that {@link #found} reads: those that choose a row and lead to it. Locking reads the rest. */
    ColumnList known() {
        WritableTable table = target.table();
        Set<Column> tested = new HashSet<>(Expressions.columns(write.condition()));
        write.actions().forEach(action -> tested.addAll(Expressions.columns(action.condition())));
        Map<Column, TableColumn> outputs = write.target().outputs();
        return table.identity()
                .plus(
                        table.definition().slices().size() == 1
                                ? table.routing().columns().columns()
                                : List.of())
                .plus(outputs.keySet().stream()
                        .filter(tested::contains)
                        .map(outputs::get)
                        .toList())
                .within(outputs.values());
    }

    /** The matches to which an action may apply, without the columns that {@link #widening} fills in. */
    Relation found() {
        Relation rows = joined();
        Expression applies = new Condition.Not(new Condition.IsNull(action()));
        if (write.kind() == Write.Kind.MERGE && !Expressions.isVolatile(applies)) {
            rows = Relations.filter(
                    rows,
                    isOuter()
                            ? applies
                            : Expressions.substitute(applies, Map.of(place, UNPLACED, hasSource, Literal.TRUE)));
        }
        return Relations.select(rows, foundColumns());
    }

    private List<Column> foundColumns() {
        List<Column> found = new ArrayList<>();
        known().columns().forEach(column -> found.add(columns.get(column.position())));
        found.addAll(isOuter() ? List.of(place, hasSource) : List.of());
        found.addAll(numbers() ? List.of(number) : List.of());
        found.addAll(target.sourceColumns());
        return found;
    }

    /** Makes a match of a row of {@link #found}. Its target row has no place yet. */
    UnaryOperator<@Nullable Object[]> widening() {
        int[] slots = foundColumns().stream().mapToInt(columns::indexOf).toArray();
        @Nullable Object[] blank = new Object[columns.size()];
        blank[columns.indexOf(place)] = UNPLACED.value();
        blank[columns.indexOf(hasSource)] = true;
        return row -> {
            var match = blank.clone();
            for (int index = 0; index < slots.length; index++) {
                match[slots[index]] = row[index];
            }
            return match;
        };
    }

    private boolean isOuter() {
        return handles(Write.Match.NOT_MATCHED_BY_TARGET) || handles(Write.Match.NOT_MATCHED_BY_SOURCE);
    }

    private Relation joined() {
        boolean keepsTarget = handles(Write.Match.NOT_MATCHED_BY_SOURCE);
        Relation targets = numbers() ? numbered(keepsTarget) : write.target();
        if (!isOuter()) {
            return joins()
                    ? new Join(Join.Kind.INNER, targets, write.source(), write.condition())
                    : Relations.filter(targets, write.condition());
        }
        Relation marked = Relations.extend(targets, Map.of(place, UNPLACED));
        Relation source = Relations.extend(write.source(), Map.of(hasSource, Literal.TRUE));
        return keepsTarget
                ? new Join(
                        handles(Write.Match.NOT_MATCHED_BY_TARGET) ? Join.Kind.FULL : Join.Kind.LEFT,
                        marked,
                        source,
                        write.condition())
                : new Join(Join.Kind.LEFT, source, marked, write.condition());
    }

    /** No condition is pushed below a window, so the part that concerns only the target is put there by hand. */
    private Relation numbered(boolean keepsAll) {
        List<Expression> own = Expressions.conjuncts(write.condition()).stream()
                .filter(part -> !keepsAll
                        && WriteCompileContext.isLocal(part)
                        && !Expressions.isVolatile(part)
                        && write.target().columns().containsAll(Expressions.columns(part)))
                .toList();
        WindowCall count = new WindowCall(
                CallBuilder.aggregate("count"),
                WindowCall.Unit.ROWS,
                new WindowCall.Bound(WindowCall.Direction.UNBOUNDED_PRECEDING, Optional.empty()),
                new WindowCall.Bound(WindowCall.Direction.CURRENT_ROW, Optional.empty()),
                WindowCall.Exclusion.NO_OTHERS);
        return new Relation.Window(
                Relations.filter(write.target(), Expressions.and(own)), List.of(), List.of(), Map.of(number, count));
    }

    /** The matches, each followed by whether its rows still satisfy the condition. */
    Relation rechecked(Relation matches) {
        return Relations.extend(
                matches, Map.of(new Column("holds", SqlType.BOOLEAN), Expressions.isTrue(write.condition())));
    }

    /** The matches that change something, each followed by its action's index and by the {@link #valued} columns. */
    Relation decided(Relation matches) {
        Column chosen = new Column("action", SqlType.BIGINT);
        Relation rows = Relations.filter(
                Relations.extend(matches, Map.of(chosen, action())), new Condition.Not(new Condition.IsNull(chosen)));
        Map<Column, Expression> values = new LinkedHashMap<>();
        valued.forEach(column -> values.put(column.value().twin(), value(column, chosen)));
        return Relations.extend(rows, values);
    }

    /** The index of the first action that applies, or null if none does or it is DO NOTHING. */
    private Expression action() {
        List<Expression> operands = new ArrayList<>();
        for (Write.Action action : write.actions()) {
            Expression match = test(action.match());
            operands.add(
                    action.condition().equals(Literal.TRUE)
                            ? match
                            : new Expression.Case(List.of(match, action.condition(), Literal.FALSE), SqlType.BOOLEAN));
            operands.add(action.effect() == Write.Effect.NOTHING ? NO_NUMBER : index(operands.size() / 2));
        }
        operands.add(NO_NUMBER);
        return new Expression.Case(operands, SqlType.BIGINT);
    }

    private Expression test(Write.Match match) {
        Expression lacksTarget = new Condition.IsNull(place);
        Expression lacksSource = new Condition.IsNull(hasSource);
        return switch (match) {
            case MATCHED -> Expressions.and(new Condition.Not(lacksTarget), new Condition.Not(lacksSource));
            case NOT_MATCHED_BY_TARGET -> lacksTarget;
            case NOT_MATCHED_BY_SOURCE -> lacksSource;
        };
    }

    private Expression value(TableColumn column, Column chosen) {
        if (write.actions().size() == 1) {
            return requireNonNull(write.actions().get(0).values().get(column));
        }
        List<Expression> operands = new ArrayList<>();
        for (int index = 0; index < write.actions().size(); index++) {
            Expression value = write.actions().get(index).values().get(column);
            if (value != null) {
                operands.add(Expressions.equal(chosen, index(index)));
                operands.add(value);
            }
        }
        operands.add(new Literal(null, column.type()));
        return new Expression.Case(operands, column.type());
    }

    private static Literal index(long value) {
        return new Literal(value, SqlType.BIGINT);
    }
}

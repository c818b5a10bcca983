package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.federation.rows.MergedRows;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.RowOrder;
import io.intarsia.federation.rows.RowProjection;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.SortKey;
import io.intarsia.rewriter.evaluate.Evaluator;
import io.intarsia.rewriter.localize.GuardIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** UNION ALL, appended or merged. Inputs whose guard is false are left out, and a lone one is handed on as it is. */
final class UnionOperator implements Operator {
    private final List<Input> inputs = new ArrayList<>();
    private final @Nullable RowOrder order;
    private final RowProjection shape;
    private final Function<StatementExecution, int[]> candidates;

    private record Input(Operator operator, List<FootprintCollector.Part> parts) {}

    UnionOperator(Relation.Union union, OperatorContext place) {
        List<Column> columns = Stream.concat(
                        union.columns().stream(),
                        union.order().stream()
                                .map(SortKey::column)
                                .filter(column -> !union.columns().contains(column)))
                .toList();
        for (Relation relation : union.inputs()) {
            OperatorContext own = place.apart();
            inputs.add(new Input(own.compile(relation, columns), own.parts()));
        }
        this.order = union.order().isEmpty() ? null : new RowOrder(union.order(), columns, place.collation());
        this.shape = new RowProjection(columns, union.columns());
        List<Expression> guards =
                union.inputs().stream().map(UnionOperator::guardOf).toList();
        int[] all = IntStream.range(0, inputs.size()).toArray();
        Optional<GuardIndex> router = GuardIndex.of(guards, place.collation());
        this.candidates = router.isEmpty() ? execution -> all : routed(router.get(), all, place);
        boolean routedAtStart =
                router.isPresent() && CompiledGuard.isKnownAtStart(router.get().key());
        place.parts().add(collector -> {
            for (int index : routedAtStart ? candidates.apply(collector.execution()) : all) {
                collector.addAll(inputs.get(index).parts());
            }
        });
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // An input that is ruled out gives this very constant.
    public Rows open(StatementExecution execution, long wanted) {
        List<Rows> live = new ArrayList<>(1);
        for (int index : candidates.apply(execution)) {
            Rows rows = inputs.get(index).operator().open(execution, wanted);
            if (rows != Rows.NONE) {
                live.add(rows);
            }
        }
        if (live.size() <= 1) {
            return live.isEmpty() ? Rows.NONE : shape.apply(live.get(0));
        }
        return shape.apply(
                order == null
                        ? Rows.concat(live, rows -> rows).onClose(() -> live.forEach(Rows::close))
                        : new MergedRows(live, order));
    }

    private static Function<StatementExecution, int[]> routed(GuardIndex router, int[] all, OperatorContext place) {
        Evaluator key = place.scalar(router.key());
        return execution -> {
            try {
                return router.candidates(key.evaluate(RowEvaluator.NO_ROW, execution));
            } catch (SqlError undecided) {
                return all;
            }
        };
    }

    /** A condition without which the input has no rows. */
    private static Expression guardOf(Relation input) {
        if (input instanceof Relation.Project || input instanceof Relation.Filter || input instanceof Relation.Sort) {
            return guardOf(input.inputs().get(0));
        }
        return input instanceof SiteQuery query ? query.guard() : Expression.Literal.TRUE;
    }
}

package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Place;
import io.intarsia.federation.connector.ColumnConversion;
import io.intarsia.federation.execute.RowExpressions;
import io.intarsia.federation.execute.RowLocking;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.evaluate.Evaluator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Computes a column's new values in the driver, for the copies whose sites would compute others. */
final class ColumnRewrite {
    private final Work work;
    private final ColumnDefinition after;
    private final List<Column> inputs;
    private final Evaluator conversion;

    ColumnRewrite(Work work, ColumnDefinition after, Expression conversion) {
        this.work = work;
        this.after = after;
        this.inputs = List.copyOf(Expressions.columns(conversion));
        this.conversion = new RowExpressions(work.schema(), RowLocking.NONE).compile(conversion, inputs);
    }

    /** Rewrites the copies that have a conversion, and has the others change in place. */
    void apply(TableDefinition table, Map<Place, ColumnConversion> conversions, Consumer<CopySql> inPlace) {
        conversions.keySet().forEach(this::requireInputs);
        Function<CopySql, Optional<ColumnConversion>> conversionOf = copy -> conversions.entrySet().stream()
                .filter(entry -> entry.getKey().address().equals(copy.place.address()))
                .map(Map.Entry::getValue)
                .findFirst();
        new Copies(work)
                .changeInTwoParts(
                        table,
                        copy -> conversionOf
                                .apply(copy)
                                .ifPresentOrElse(own -> own.begin(copy), () -> inPlace.accept(copy)),
                        () -> conversions.forEach((place, own) -> work.site(place.site())
                                .commitAside(connection -> {
                                    own.fill(connection, inputs, this::convert);
                                    return true;
                                })),
                        copy -> conversionOf.apply(copy).ifPresent(own -> own.end(copy)));
    }

    private void requireInputs(Place place) {
        if (!place.holds(inputs.stream().map(Column::name).toList())) {
            throw SqlError.unsupported(
                    "USING with a column that fragment \"" + place.fragment().name() + "\" does not hold");
        }
    }

    private @Nullable Object convert(@Nullable Object[] row) {
        work.execution().checkCancelled();
        Object value = conversion.evaluate(row, work.execution());
        if (value == null && !after.nullable()) {
            throw SqlState.NOT_NULL_VIOLATION.error("column \"" + after.name() + "\" would contain null values");
        }
        return value;
    }
}

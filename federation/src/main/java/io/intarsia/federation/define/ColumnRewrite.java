package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.connector.ColumnConversion;
import io.intarsia.federation.execute.LockOperatorFactory;
import io.intarsia.federation.execute.RowExpressions;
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
    private final DdlContext context;
    private final ColumnDefinition after;
    private final List<Column> inputs;
    private final Evaluator conversion;

    ColumnRewrite(DdlContext context, ColumnDefinition after, Expression conversion) {
        this.context = context;
        this.after = after;
        this.inputs = List.copyOf(Expressions.columns(conversion));
        this.conversion = new RowExpressions(context.schema(), LockOperatorFactory.NONE).compile(conversion, inputs);
    }

    /** Rewrites the copies that have a conversion, and has the others change in place. */
    void apply(
            TableDefinition table, Map<PhysicalTable, ColumnConversion> conversions, Consumer<CopyDdlBuilder> inPlace) {
        conversions.keySet().forEach(this::requireInputs);
        Function<CopyDdlBuilder, Optional<ColumnConversion>> conversionOf = copy -> conversions.entrySet().stream()
                .filter(entry -> entry.getKey().address().equals(copy.place.address()))
                .map(Map.Entry::getValue)
                .findFirst();
        new CopyDdlRunner(context)
                .changeInTwoParts(
                        table,
                        copy -> conversionOf
                                .apply(copy)
                                .ifPresentOrElse(own -> own.begin(copy), () -> inPlace.accept(copy)),
                        () -> conversions.forEach((place, own) -> context.site(place.site())
                                .commitAside(connection -> {
                                    own.fill(connection, inputs, this::convert);
                                    return true;
                                })),
                        copy -> conversionOf.apply(copy).ifPresent(own -> own.end(copy)));
    }

    private void requireInputs(PhysicalTable place) {
        if (!place.holds(inputs.stream().map(Column::name).toList())) {
            throw SqlError.unsupported(
                    "USING with a column that fragment \"" + place.fragment().name() + "\" does not hold");
        }
    }

    private @Nullable Object convert(@Nullable Object[] row) {
        context.execution().checkCancelled();
        Object value = conversion.evaluate(row, context.execution());
        if (value == null && !after.nullable()) {
            throw SqlState.NOT_NULL_VIOLATION.error("column \"" + after.name() + "\" would contain null values");
        }
        return value;
    }
}

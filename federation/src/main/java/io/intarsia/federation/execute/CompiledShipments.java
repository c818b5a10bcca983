package io.intarsia.federation.execute;

import io.intarsia.federation.rows.RowSizes;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.algebra.SiteSql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rows that a site query takes along, compiled. */
final class CompiledShipments {
    private final List<LeafRelation.Shipment> shipments;
    private final List<Operator> operators;
    private final long arrayLimit;

    CompiledShipments(SiteQuery query, OperatorContext place) {
        this.shipments = query.shipments();
        this.operators = shipments.stream()
                .map(shipment -> place.compile(shipment.rows()))
                .toList();
        this.arrayLimit = query.choices().stream()
                .mapToLong(choice -> place.schema().dialect(choice.site()).arrayLimit())
                .min()
                .orElseThrow();
    }

    /** The computed rows of each shipment. */
    record Cargo(List<LeafRelation.Shipment> shipments, List<List<@Nullable Object[]>> rows) {
        static final Cargo NONE = new Cargo(List.of(), List.of());

        List<@Nullable Object> array(SiteSql.Shipped binding) {
            int position = shipments.get(binding.shipment()).columns().indexOf(binding.column());
            return rows.get(binding.shipment()).stream()
                    .map(row -> row[position])
                    .toList();
        }

        long size() {
            return rows.stream().mapToLong(List::size).sum();
        }
    }

    /** Empty as soon as one passes its limit or the memory runs out. */
    Optional<Cargo> compute(StatementExecution execution, StatementMemory.Reservation memory) {
        List<Rows> sources =
                operators.stream().map(operator -> operator.open(execution)).toList();
        List<List<@Nullable Object[]>> computed = new ArrayList<>();
        for (int index = 0; index < sources.size(); index++) {
            List<@Nullable Object[]> rows = new ArrayList<>();
            if (!read(sources.get(index), Math.min(shipments.get(index).limit(), arrayLimit), rows, memory)) {
                break;
            }
            computed.add(rows);
        }
        sources.forEach(Rows::close);
        return computed.size() == sources.size() ? Optional.of(new Cargo(shipments, computed)) : Optional.empty();
    }

    private static boolean read(
            Rows source, long limit, List<@Nullable Object[]> rows, StatementMemory.Reservation memory) {
        for (var row = source.next(); row != null; row = source.next()) {
            if (rows.size() >= limit || !memory.tryGrow(RowSizes.of(row))) {
                return false;
            }
            rows.add(row);
        }
        return true;
    }
}

package io.intarsia.federation.write;

import io.intarsia.federation.catalog.LazyValue;
import io.intarsia.federation.execute.CompiledQuery;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SharedRowsId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A query over rows that the write supplies. It is how expressions are computed that may hold subqueries. */
final class SuppliedRowsQuery {
    private final SharedRowsId name;
    private final List<Column> supplied;
    private final LazyValue<CompiledQuery> program;

    /** The query is made from a relation with these columns. */
    SuppliedRowsQuery(
            String label, List<Column> columns, UnaryOperator<Relation> query, WriteCompileContext compilation) {
        this.name = new SharedRowsId(label);
        Map<Column, Column> outputs = new LinkedHashMap<>();
        columns.forEach(column -> outputs.put(column, column.twin()));
        this.supplied = List.copyOf(outputs.values());
        this.program = compilation.query(query.apply(new LeafRelation.SharedScan(name, outputs)));
    }

    CompiledQuery program() {
        return program.get();
    }

    /** The query's rows. It closes the input. */
    RowBuffer run(RowBuffer input, WriteAttempt round) {
        if (input.size() == 0) {
            return input;
        }
        try (input) {
            round.execution().supply(name, supplied, input);
            return round.read(program());
        }
    }
}

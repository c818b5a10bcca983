package io.intarsia.federation.write;

import io.intarsia.federation.execute.Program;
import io.intarsia.federation.rows.RowBuffer;
import io.intarsia.federation.write.table.Lazy;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Shared;
import io.intarsia.rewriter.algebra.Source;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A query over rows that the write supplies. It is how expressions are computed that may hold subqueries. */
final class Stage {
    private final Shared name;
    private final List<Column> supplied;
    private final Lazy<Program> program;

    /** The query is made from a relation with these columns. */
    Stage(String label, List<Column> columns, UnaryOperator<Relation> query, Compilation compilation) {
        this.name = new Shared(label);
        Map<Column, Column> outputs = new LinkedHashMap<>();
        columns.forEach(column -> outputs.put(column, column.twin()));
        this.supplied = List.copyOf(outputs.values());
        this.program = compilation.query(query.apply(new Source.SharedScan(name, outputs)));
    }

    Program program() {
        return program.get();
    }

    /** The query's rows. It closes the input. */
    RowBuffer run(RowBuffer input, Round round) {
        if (input.size() == 0) {
            return input;
        }
        try (input) {
            round.execution().supply(name, supplied, input);
            return round.read(program());
        }
    }
}

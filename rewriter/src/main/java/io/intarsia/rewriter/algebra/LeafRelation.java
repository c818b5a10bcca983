package io.intarsia.rewriter.algebra;

import io.intarsia.sql.function.TableFunction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A leaf of a relation. */
public sealed interface LeafRelation extends Relation {
    @Override
    default List<Relation> inputs() {
        return List.of();
    }

    @Override
    default Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
        return this;
    }

    /** A table as a statement names it: whole, one fragment of it, or one site's copy of that fragment. */
    record Scan(Table table, Optional<Fragment> fragment, Optional<String> site, Map<Column, TableColumn> outputs)
            implements LeafRelation {
        public Scan {
            outputs = Relations.ordered(outputs);
        }

        /** A scan with a new column for each column of the table, or of the fragment if there is one. */
        public static Scan of(Table table, Optional<Fragment> fragment, Optional<String> site) {
            Map<Column, TableColumn> outputs = new LinkedHashMap<>();
            fragment.map(Fragment::columns)
                    .orElse(table.columns())
                    .forEach(column -> outputs.put(column.value().twin(), column));
            return new Scan(table, fragment, site, outputs);
        }

        @Override
        public List<Column> columns() {
            return List.copyOf(outputs.keySet());
        }
    }

    /** Rows written out, with a value for each column. */
    record Values(List<Column> columns, List<List<Expression>> rows) implements LeafRelation {
        /** What a query without FROM selects from. */
        public static final Values ONE_ROW = new Values(List.of(), List.of(List.of()));

        public Values {
            columns = List.copyOf(columns);
            List<Column> targets = columns;
            rows = rows.stream()
                    .map(row -> IntStream.range(0, row.size())
                            .mapToObj(index -> Expressions.asValueOf(targets.get(index), row.get(index)))
                            .toList())
                    .toList();
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Values(
                    columns,
                    rows.stream()
                            .map(row -> row.stream().map(expressions).toList())
                            .toList());
        }
    }

    /** The rows of a function: a column for each of its results and, WITH ORDINALITY, one more. */
    record Generate(TableFunction function, List<Expression> arguments, List<Column> columns) implements LeafRelation {
        public Generate {
            arguments = List.copyOf(arguments);
            columns = List.copyOf(columns);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Generate(function, arguments.stream().map(expressions).toList(), columns);
        }
    }

    /** Reads shared rows. Each output column maps to a column of the relation that defines them. */
    record SharedScan(SharedRowsId name, Map<Column, Column> outputs) implements LeafRelation {
        public SharedScan {
            outputs = Relations.ordered(outputs);
        }

        @Override
        public List<Column> columns() {
            return List.copyOf(outputs.keySet());
        }
    }

    /**
     * While planning: a query that any one of these sites can answer alone. Its scans name fragments, and its {@link
     * Shipment}s are computed in the driver. Rendering turns it into a {@link SiteQuery}.
     *
     * @param guard a condition on parameters that must be true for the query to give a row
     */
    record Remote(Relation query, List<String> sites, Expression guard) implements LeafRelation {
        public Remote {
            sites = List.copyOf(sites);
        }

        @Override
        public List<Column> columns() {
            return query.columns();
        }

        @Override
        public List<Relation> inputs() {
            return List.of(query);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Remote(inputs.apply(query), sites, expressions.apply(guard));
        }
    }

    /**
     * While planning, inside a {@link Remote}: rows that the driver computes and sends along.
     *
     * @param limit the number of rows beyond which sending them no longer pays
     */
    record Shipment(Relation rows, long limit) implements LeafRelation {
        @Override
        public List<Column> columns() {
            return rows.columns();
        }

        @Override
        public List<Relation> inputs() {
            return List.of(rows);
        }

        @Override
        public Relation map(UnaryOperator<Relation> inputs, UnaryOperator<Expression> expressions) {
            return new Shipment(inputs.apply(rows), limit);
        }
    }
}

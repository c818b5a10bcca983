package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expression.Literal;
import io.intarsia.rewriter.algebra.LeafRelation.Generate;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.SharedScan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.LeafRelation.Values;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Recursion;
import io.intarsia.rewriter.algebra.Relation.SetOperation;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.Relation.With;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.SharedRowsId;
import io.intarsia.rewriter.dialect.Dialect.Feature;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the items of FROM: tables, shipped rows, literal rows, functions, set operations and common tables. */
final class FromItemWriter {
    private final RenderTarget target;
    private final QueryWriter queries;
    private final Map<SharedRowsId, CommonTable> commonTables = new HashMap<>();
    private int aliases;

    private record CommonTable(String name, List<Column> columns) {
        String declaration() {
            return name + columnList(columns.size());
        }
    }

    FromItemWriter(RenderTarget target, QueryWriter queries) {
        this.target = target;
        this.queries = queries;
    }

    String newAlias() {
        return "t" + ++aliases;
    }

    SelectBuilder write(Relation relation, RenderScope outer) {
        if (relation instanceof Scan scan) {
            return scan(scan);
        }
        if (relation.equals(Values.ONE_ROW)) {
            return new SelectBuilder();
        }
        if (relation instanceof SharedScan scan) {
            return commonTable(scan);
        }
        if (relation instanceof Shipment shipment) {
            NotPushable.unless(
                    target.dialect().has(Feature.SHIPPED_ROWS)
                            && !shipment.columns().isEmpty(),
                    "rows as arrays");
            return named("unnest(" + String.join(", ", target.arrays(shipment)) + ")", shipment.columns());
        }
        if (relation instanceof Generate generate) {
            String ordinality =
                    generate.columns().size() > generate.function().results().size() ? " with ordinality" : "";
            return named(
                    target.function(generate, queries.expressions().writeAll(generate.arguments(), outer)) + ordinality,
                    generate.columns());
        }
        requireReach(relation, outer);
        return named("(" + compound(relation, outer) + ")", relation.columns());
    }

    /** Not every site lets a derived table read the columns of an enclosing query. */
    void requireReach(Relation relation, RenderScope outer) {
        NotPushable.unless(
                outer.outer() == null
                        || target.dialect().has(Feature.LATERAL)
                        || !outer.namesAny(Relations.outerColumns(relation)),
                "a correlated derived table");
    }

    private SelectBuilder scan(Scan scan) {
        String alias = newAlias();
        SelectBuilder block = new SelectBuilder();
        block.from.add(target.table(scan) + " " + alias);
        scan.outputs().forEach((column, source) -> block.columns.put(column, target.column(scan, alias, source)));
        return block;
    }

    private SelectBuilder commonTable(SharedScan scan) {
        CommonTable table = commonTables.get(scan.name());
        if (table == null) {
            throw new NotPushable("WITH");
        }
        String alias = newAlias();
        SelectBuilder block = new SelectBuilder();
        block.from.add(table.name() + " " + alias);
        scan.outputs()
                .forEach((column, source) -> block.columns.put(
                        column, alias + ".c" + (table.columns().indexOf(source) + 1)));
        return block;
    }

    private String compound(Relation relation, RenderScope outer) {
        if (relation instanceof Union union) {
            return union.inputs().stream()
                    .map(input -> operand(input, union.columns(), outer))
                    .collect(Collectors.joining(" union all "));
        }
        if (relation instanceof SetOperation operation) {
            NotPushable.unless(
                    !operation.all() || target.dialect().has(Feature.MULTISET_OPERATIONS),
                    "INTERSECT ALL or EXCEPT ALL");
            operation.columns().forEach(column -> queries.expressions().requireGrouping(column.type()));
            return operand(operation.left(), operation.columns(), outer) + " "
                    + ExpressionWriter.words(operation.kind()) + (operation.all() ? " all " : " ")
                    + operand(operation.right(), operation.columns(), outer);
        }
        if (relation instanceof Values values) {
            return values(values, outer);
        }
        // Only a site that plans lateral subqueries can be trusted with a WITH inside a query.
        NotPushable.unless(target.dialect().has(Feature.LATERAL), "WITH");
        if (relation instanceof With with) {
            String definition = queries.nested(with.definition(), outer);
            CommonTable table = declare(with.name(), with.definition().columns());
            return "with " + table.declaration() + " as (" + definition + ") " + queries.nested(with.body(), outer);
        }
        if (relation instanceof Recursion recursion) {
            CommonTable table = declare(recursion.name(), recursion.columns());
            return "with recursive " + table.declaration() + " as ("
                    + operand(recursion.anchor(), recursion.columns(), outer)
                    + (recursion.all() ? " union all " : " union ")
                    + operand(recursion.step(), recursion.columns(), outer)
                    + ") select * from " + table.name();
        }
        throw new NotPushable(relation.getClass().getSimpleName());
    }

    private CommonTable declare(SharedRowsId name, List<Column> columns) {
        CommonTable table = new CommonTable("intarsia_" + newAlias(), columns);
        commonTables.put(name, table);
        return table;
    }

    private String operand(Relation relation, List<Column> columns, RenderScope outer) {
        SelectBuilder block = queries.block(relation, outer);
        String sql = queries.select(block, columns.stream().map(block::column).toList());
        return block.order.isEmpty() && block.ending.isEmpty() ? sql : "(" + sql + ")";
    }

    private String values(Values values, RenderScope outer) {
        if (values.rows().isEmpty()) {
            List<Literal> nulls = values.columns().stream()
                    .map(column -> new Literal(null, column.type()))
                    .toList();
            return "select " + row(nulls, outer) + " where false";
        }
        return values.rows().stream()
                .map(row -> "(" + row(row, outer) + ")")
                .collect(Collectors.joining(", ", "values ", ""));
    }

    private String row(List<? extends Expression> values, RenderScope outer) {
        return values.isEmpty() ? "1" : String.join(", ", queries.expressions().writeAll(values, outer));
    }

    private SelectBuilder named(String table, List<Column> columns) {
        String alias = newAlias();
        SelectBuilder block = new SelectBuilder();
        block.from.add(table + " " + alias + columnList(columns.size()));
        columns.forEach(column -> block.columns.put(column, alias + ".c" + (block.columns.size() + 1)));
        return block;
    }

    private static String columnList(int size) {
        return IntStream.rangeClosed(1, Math.max(1, size))
                .mapToObj(index -> "c" + index)
                .collect(Collectors.joining(", ", "(", ")"));
    }
}

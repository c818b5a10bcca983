package io.intarsia.federation.relayout;

import io.intarsia.federation.layout.SessionlessQuery;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.ComparisonOperator;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.transaction.Sites;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Streams rows from the old layout through the planner, which prunes, joins and spills as it does for any query. */
final class OldLayoutReader {
    private final RelayoutPlan layouts;
    private final Sites sites;

    OldLayoutReader(RelayoutPlan layouts, Sites sites) {
        this.layouts = layouts;
        this.sites = sites;
    }

    /** Every row of a table, with all its columns. */
    void all(TableMove move, Consumer<@Nullable Object[]> consumer) {
        run(scan(move.name()), consumer);
    }

    /** The rows and columns that a fragment of the new layout is to hold. */
    void of(TableMove move, Fragment fragment, Consumer<@Nullable Object[]> consumer) {
        LeafRelation.Scan scan = scan(move.name());
        List<Column> columns = fragment.columns().stream()
                .map(column -> column(scan, column.name()))
                .toList();
        run(Relations.select(selection(scan, move.to(), fragment), columns), consumer);
    }

    private Relation selection(LeafRelation.Scan scan, Table table, Fragment fragment) {
        if (table.derivation().isEmpty()) {
            return Relations.filter(
                    scan,
                    Expressions.substitute(
                            fragment.predicate(), TableMove.standIns(table, name -> column(scan, name))));
        }
        Table.Derivation derivation = table.derivation().get();
        Table owner = layouts.after().table(derivation.owner()).orElseThrow();
        LeafRelation.Scan owners = scan(owner.name());
        List<TableColumn> key = owner.primaryKey().orElseThrow().columns();
        List<Expression> matches = IntStream.range(0, key.size())
                .mapToObj(index -> CallBuilder.compare(
                                ComparisonOperator.EQUAL,
                                column(owners, key.get(index).name()),
                                column(scan, derivation.columns().get(index).name()))
                        .orElseThrow())
                .toList();
        Relation owning = Relations.filter(
                selection(owners, owner, TableMove.ownerOf(fragment, owner)), Expressions.and(matches));
        return Relations.filter(scan, new Expression.Subquery(Expression.Subquery.Use.EXISTS, owning));
    }

    private LeafRelation.Scan scan(SchemaTableName table) {
        return LeafRelation.Scan.of(layouts.before().table(table).orElseThrow(), Optional.empty(), Optional.empty());
    }

    private static Column column(LeafRelation.Scan scan, String name) {
        return scan.columns().stream()
                .filter(column -> column.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private void run(Relation query, Consumer<@Nullable Object[]> consumer) {
        SessionlessQuery.run(query, layouts.before(), sites, Duration.ZERO, consumer);
    }
}

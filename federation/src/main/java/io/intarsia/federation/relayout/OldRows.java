package io.intarsia.federation.relayout;

import io.intarsia.federation.layout.SessionlessQuery;
import io.intarsia.rewriter.algebra.Calls;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.Relationship;
import io.intarsia.rewriter.algebra.Source;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.xa.transaction.Sites;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Streams rows from the old layout through the planner, which prunes, joins and spills as it does for any query. */
final class OldRows {
    private final Comparison layouts;
    private final Sites sites;

    OldRows(Comparison layouts, Sites sites) {
        this.layouts = layouts;
        this.sites = sites;
    }

    /** Every row of a table, with all its columns. */
    void all(Move move, Consumer<@Nullable Object[]> consumer) {
        run(scan(move.name()), consumer);
    }

    /** The rows and columns that a fragment of the new layout is to hold. */
    void of(Move move, Fragment fragment, Consumer<@Nullable Object[]> consumer) {
        Source.Scan scan = scan(move.name());
        List<Column> columns = fragment.columns().stream()
                .map(column -> column(scan, column.name()))
                .toList();
        run(Relations.select(selection(scan, move.to(), fragment), columns), consumer);
    }

    private Relation selection(Source.Scan scan, Table table, Fragment fragment) {
        if (table.derivation().isEmpty()) {
            return Relations.filter(
                    scan,
                    Expressions.substitute(fragment.predicate(), Move.standIns(table, name -> column(scan, name))));
        }
        Table.Derivation derivation = table.derivation().get();
        Table owner = layouts.after().table(derivation.owner()).orElseThrow();
        Source.Scan owners = scan(owner.name());
        List<TableColumn> key = owner.primaryKey().orElseThrow().columns();
        List<Expression> matches = IntStream.range(0, key.size())
                .mapToObj(index -> Calls.compare(
                                Relationship.EQUAL,
                                column(owners, key.get(index).name()),
                                column(scan, derivation.columns().get(index).name()))
                        .orElseThrow())
                .toList();
        Relation owning =
                Relations.filter(selection(owners, owner, Move.ownerOf(fragment, owner)), Expressions.and(matches));
        return Relations.filter(scan, new Expression.Subquery(Expression.Subquery.Use.EXISTS, owning));
    }

    private Source.Scan scan(String table) {
        return Source.Scan.of(layouts.before().table(table).orElseThrow(), Optional.empty(), Optional.empty());
    }

    private static Column column(Source.Scan scan, String name) {
        return scan.columns().stream()
                .filter(column -> column.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private void run(Relation query, Consumer<@Nullable Object[]> consumer) {
        SessionlessQuery.run(query, layouts.before(), sites, Duration.ZERO, consumer);
    }
}

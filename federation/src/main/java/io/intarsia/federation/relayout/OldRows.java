package io.intarsia.federation.relayout;

import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.federation.execute.Execution;
import io.intarsia.federation.execute.Program;
import io.intarsia.federation.write.RowLocks;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.algebra.Relationship;
import io.intarsia.rewriter.algebra.Source;
import io.intarsia.rewriter.function.SessionState;
import io.intarsia.rewriter.function.library.Calls;
import io.intarsia.rewriter.optimize.Planner;
import io.intarsia.rewriter.schema.Fragment;
import io.intarsia.rewriter.schema.Table;
import io.intarsia.rewriter.schema.TableColumn;
import io.intarsia.xa.Footprint;
import io.intarsia.xa.Isolation;
import io.intarsia.xa.Sites;
import io.intarsia.xa.StatementScope;
import io.intarsia.xa.Transaction;
import io.intarsia.xa.TransactionOptions;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Streams rows from the old layout through the planner, which prunes, joins and spills as it does for any query. */
final class OldRows {
    /** Predicates are deterministic, so nothing here asks for a session. */
    private static final SessionState NO_SESSION = (SessionState) Proxy.newProxyInstance(
            SessionState.class.getClassLoader(), new Class<?>[] {SessionState.class}, (proxy, method, arguments) -> {
                throw new IllegalStateException("a relayout has no session");
            });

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
        Snapshot schema = layouts.before();
        Program program = Program.compile(
                new Planner(schema, schema.statistics(), List.of()).plan(query), schema, new RowLocks(schema));
        Execution.Context context = new Execution.Context(
                sites, schema.definitions().locations().layout().queries(), NO_SESSION);
        Transaction transaction = sites.begin(new TransactionOptions(Isolation.READ_COMMITTED, true, false));
        // Nobody else is attached, so there is no state of the sites to hold still.
        try (StatementScope ignored = transaction.beginStatement(Footprint.NONE, Map.of());
                Execution execution =
                        new Execution(context, transaction, Clock.systemUTC(), Instant.now(), new Object[0])) {
            program.open(execution).drain(consumer);
        } finally {
            transaction.rollback();
        }
    }
}

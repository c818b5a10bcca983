package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.execute.fetch.SiteQueryDispatcher;
import io.intarsia.federation.rows.RowEvaluator;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.StatementMemory;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.SiteQuery;
import io.intarsia.rewriter.evaluate.Evaluator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan's leaf: tests the guard, computes the shipments, chooses a site and submits its query. If there is too much to
 * send, it runs the fallback plan instead.
 */
final class SiteQueryOperator implements Operator {
    /** The most rows of an answer that is read whole, without a cursor or a transaction at the site. */
    private static final long SHORT_ANSWER = 1_000;

    private final SiteQuery query;
    private final OperatorContext place;
    private final CompiledGuard guard;
    private final Evaluator rowLimit;
    private final List<CompiledSiteQuery> choices;

    private final @Nullable CompiledShipments shipments;
    private final ExecutionSlot<CompiledSiteQuery> declared = new ExecutionSlot<>();
    private @Nullable Fallback fallback;

    private record Fallback(Relation plan, Operator operator, List<FootprintCollector.Part> parts) {}

    SiteQueryOperator(SiteQuery query, OperatorContext place) {
        OperatorContext guarded = place.apart();
        this.query = query;
        this.place = place;
        this.guard = new CompiledGuard(query.guard(), place);
        this.rowLimit =
                guarded.scalar(CompiledGuard.isKnownAtStart(query.rowLimit()) ? query.rowLimit() : Relation.Limit.NONE);
        this.choices = query.choices().stream()
                .map(sql -> new CompiledSiteQuery(query, sql, guarded))
                .toList();

        this.shipments = query.shipments().isEmpty() ? null : new CompiledShipments(query, guarded);
        place.parts().add(collector -> {
            if (!guard.mayHold(collector.execution())) {
                return;
            }
            if (hasTooLongArray(collector.execution(), /* running= */ false)) {
                collector.addAll(fallback().parts());
            } else {
                declare(collector);
                collector.addAll(guarded.parts());
            }
        });
    }

    @Override
    public Rows open(StatementExecution execution, long wanted) {
        if (!guard.holds(execution)) {
            return Rows.NONE;
        }
        if (hasTooLongArray(execution, /* running= */ true)) {
            return openFallback(execution, wanted);
        }
        if (shipments == null) {
            return submit(execution, CompiledShipments.Cargo.NONE);
        }
        StatementMemory.Reservation memory = execution.workspace().newReservation();
        Optional<CompiledShipments.Cargo> cargo = shipments.compute(execution, memory);
        if (cargo.isPresent()) {
            return submit(execution, cargo.get()).onClose(memory::release);
        }
        memory.release();
        return openFallback(execution, wanted);
    }

    private void declare(FootprintCollector collector) {
        StatementExecution execution = collector.execution();
        List<CompiledSiteQuery> allowed = collector.isRunning() ? inView(choices, execution) : choices;
        if (allowed.isEmpty()) {
            throw SqlState.SERIALIZATION_FAILURE.error("the statement needs site "
                    + choices.get(0).site() + ", which is not part of the state that it reads; run it again");
        }
        CompiledSiteQuery choice = allowed.get(0);
        if (choices.size() > 1) {
            choice = CompiledSiteQuery.best(allowed, CompiledSiteQuery::site, execution);
            declared.set(execution, choice);
        }
        choice.declare(collector, rowLimit(execution) <= SHORT_ANSWER);
        if (place.late() || shipments != null) {
            collector.askedLate();
        }
    }

    /** Any other copy might show a later state than the rest of the running statement has seen. */
    private static List<CompiledSiteQuery> inView(List<CompiledSiteQuery> among, StatementExecution execution) {
        return among.stream()
                .filter(choice -> execution.transaction().isInView(choice.site()))
                .toList();
    }

    private boolean hasTooLongArray(StatementExecution execution, boolean running) {
        for (CompiledSiteQuery choice : choices) {
            if (choice.arrays().areTooLong(execution, running)) {
                return true;
            }
        }
        return false;
    }

    private long rowLimit(StatementExecution execution) {
        return rowLimit.evaluate(RowEvaluator.NO_ROW, execution) instanceof Long limit ? limit : ALL;
    }

    private Rows submit(StatementExecution execution, CompiledShipments.Cargo cargo) {
        return choices.size() == 1
                ? choices.get(0).submit(execution, cargo, rowLimit(execution))
                : new FailingOver(execution, cargo);
    }

    private Rows openFallback(StatementExecution execution, long wanted) {
        Fallback compiled = fallback();
        FootprintCollector.declareLate(compiled.parts(), execution);
        ExecutionProfile profile = execution.profile();
        if (profile != null) {
            profile.fellBack(query, compiled.plan());
        }
        return compiled.operator().open(execution, wanted);
    }

    private synchronized Fallback fallback() {
        if (fallback == null) {
            OperatorContext own = place.apart();
            Relation plan = query.fallback().get();
            fallback = new Fallback(plan, own.compile(plan, query.columns()), own.parts());
        }
        return fallback;
    }

    /**
     * Asks the next copy if a site is down. Once a row has been given it does not, since another copy may give the rows
     * in another order, and some would be repeated.
     */
    private final class FailingOver implements Rows {
        private final StatementExecution execution;
        private final CompiledShipments.Cargo cargo;
        private List<CompiledSiteQuery> untried = choices;
        private CompiledSiteQuery choice;
        private Rows rows;
        private boolean begun;

        FailingOver(StatementExecution execution, CompiledShipments.Cargo cargo) {
            this.execution = execution;
            this.cargo = cargo;
            CompiledSiteQuery known = declared.find(execution);
            this.choice = known == null ? chooseAnew() : known;
            this.rows = choice.submit(execution, cargo, rowLimit(execution));
        }

        @Override
        public @Nullable Object @Nullable [] next() {
            while (!begun) {
                try {
                    var first = rows.next();
                    begun = true;
                    return first;
                } catch (SqlError failure) {
                    untried = inView(untried, execution).stream()
                            .filter(other -> !other.equals(choice))
                            .toList();
                    if (!SiteQueryDispatcher.isSiteDown(failure) || untried.isEmpty()) {
                        throw failure;
                    }
                    rows.close();
                    choice = chooseAnew();
                    rows = choice.submit(execution, cargo, rowLimit(execution));
                }
            }
            return rows.next();
        }

        @Override
        public void close() {
            rows.close();
        }

        private CompiledSiteQuery chooseAnew() {
            CompiledSiteQuery chosen = CompiledSiteQuery.best(untried, CompiledSiteQuery::site, execution);
            FootprintCollector.declareLate(List.of(collector -> chosen.declare(collector, false)), execution);
            declared.set(execution, chosen);
            return chosen;
        }
    }
}

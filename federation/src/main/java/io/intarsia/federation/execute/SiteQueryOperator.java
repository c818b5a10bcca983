package io.intarsia.federation.execute;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.execute.fetch.Dispatcher;
import io.intarsia.federation.rows.RowValues;
import io.intarsia.federation.rows.Rows;
import io.intarsia.federation.rows.Workspace;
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
    private final Place place;
    private final Guard guard;
    private final Evaluator rowLimit;
    private final List<SiteChoice> choices;

    private final @Nullable Shipments shipments;
    private final Slot<SiteChoice> declared = new Slot<>();
    private @Nullable Fallback fallback;

    private record Fallback(Relation plan, Operator operator, List<Survey.Part> parts) {}

    SiteQueryOperator(SiteQuery query, Place place) {
        Place guarded = place.apart();
        this.query = query;
        this.place = place;
        this.guard = new Guard(query.guard(), place);
        this.rowLimit = guarded.scalar(Guard.isKnownAtStart(query.rowLimit()) ? query.rowLimit() : Relation.Limit.NONE);
        this.choices = query.choices().stream()
                .map(sql -> new SiteChoice(query, sql, guarded))
                .toList();

        this.shipments = query.shipments().isEmpty() ? null : new Shipments(query, guarded);
        place.parts().add(survey -> {
            if (!guard.mayHold(survey.execution())) {
                return;
            }
            if (hasTooLongArray(survey.execution(), /* running= */ false)) {
                survey.addAll(fallback().parts());
            } else {
                declare(survey);
                survey.addAll(guarded.parts());
            }
        });
    }

    @Override
    public Rows open(Execution execution, long wanted) {
        if (!guard.holds(execution)) {
            return Rows.NONE;
        }
        if (hasTooLongArray(execution, /* running= */ true)) {
            return openFallback(execution, wanted);
        }
        if (shipments == null) {
            return submit(execution, Shipments.Cargo.NONE);
        }
        Workspace.Reservation memory = execution.workspace().newReservation();
        Optional<Shipments.Cargo> cargo = shipments.compute(execution, memory);
        if (cargo.isPresent()) {
            return submit(execution, cargo.get()).onClose(memory::release);
        }
        memory.release();
        return openFallback(execution, wanted);
    }

    private void declare(Survey survey) {
        Execution execution = survey.execution();
        List<SiteChoice> allowed = survey.isRunning() ? inView(choices, execution) : choices;
        if (allowed.isEmpty()) {
            throw SqlState.SERIALIZATION_FAILURE.error("the statement needs site "
                    + choices.get(0).site() + ", which is not part of the state that it reads; run it again");
        }
        SiteChoice choice = allowed.get(0);
        if (choices.size() > 1) {
            choice = SiteChoice.best(allowed, SiteChoice::site, execution);
            declared.set(execution, choice);
        }
        choice.declare(survey, rowLimit(execution) <= SHORT_ANSWER);
        if (place.late() || shipments != null) {
            survey.askedLate();
        }
    }

    /** Any other copy might show a later state than the rest of the running statement has seen. */
    private static List<SiteChoice> inView(List<SiteChoice> among, Execution execution) {
        return among.stream()
                .filter(choice -> execution.transaction().isInView(choice.site()))
                .toList();
    }

    private boolean hasTooLongArray(Execution execution, boolean running) {
        for (SiteChoice choice : choices) {
            if (choice.arrays().areTooLong(execution, running)) {
                return true;
            }
        }
        return false;
    }

    private long rowLimit(Execution execution) {
        return rowLimit.evaluate(RowValues.NO_ROW, execution) instanceof Long limit ? limit : ALL;
    }

    private Rows submit(Execution execution, Shipments.Cargo cargo) {
        return choices.size() == 1
                ? choices.get(0).submit(execution, cargo, rowLimit(execution))
                : new FailingOver(execution, cargo);
    }

    private Rows openFallback(Execution execution, long wanted) {
        Fallback compiled = fallback();
        Survey.declareLate(compiled.parts(), execution);
        Profile profile = execution.profile();
        if (profile != null) {
            profile.fellBack(query, compiled.plan());
        }
        return compiled.operator().open(execution, wanted);
    }

    private synchronized Fallback fallback() {
        if (fallback == null) {
            Place own = place.apart();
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
        private final Execution execution;
        private final Shipments.Cargo cargo;
        private List<SiteChoice> untried = choices;
        private SiteChoice choice;
        private Rows rows;
        private boolean begun;

        FailingOver(Execution execution, Shipments.Cargo cargo) {
            this.execution = execution;
            this.cargo = cargo;
            SiteChoice known = declared.find(execution);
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
                    if (!Dispatcher.isSiteDown(failure) || untried.isEmpty()) {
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

        private SiteChoice chooseAnew() {
            SiteChoice chosen = SiteChoice.best(untried, SiteChoice::site, execution);
            Survey.declareLate(List.of(survey -> chosen.declare(survey, false)), execution);
            declared.set(execution, chosen);
            return chosen;
        }
    }
}

package io.intarsia.xa;

import io.intarsia.xa.commit.Step;
import io.intarsia.xa.commit.StepListener;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** The points between the steps of a commit over sites a and b. In the half-way points it is b that lags. */
enum Point {
    NONE_PREPARED(Step.PREPARING, null, false),
    ONE_PREPARED(Step.PREPARING, Step.PREPARED, false),
    ALL_PREPARED(Step.DECIDING, null, false),
    DECIDED(Step.DECIDED, null, true),
    ONE_COMMITTED(Step.COMMITTING, Step.COMMITTED, true),
    ALL_COMMITTED(Step.COMMITTED, Step.COMMITTED, true);

    private final Step step;
    private final Step doneAtA;
    private final boolean decided;

    Point(Step step, Step doneAtA, boolean decided) {
        this.step = step;
        this.doneAtA = doneAtA;
        this.decided = decided;
    }

    boolean isDecided() {
        return decided;
    }

    /** Runs the action once, at this point; the commit goes no further until it has returned. */
    StepListener then(Bank bank, Runnable action) {
        CompletableFuture<Void> aIsReady = new CompletableFuture<>();
        CompletableFuture<Void> acted = new CompletableFuture<>();
        AtomicBoolean begun = new AtomicBoolean();
        return (reached, site) -> {
            if (doneAtA != null && site.equals("a")) {
                if (reached == doneAtA) {
                    aIsReady.complete(null);
                }
            } else if (reached == step && begun.getAndSet(true)) {
                acted.join();
            } else if (reached == step) {
                try {
                    awaitA(bank, aIsReady);
                    action.run();
                } finally {
                    acted.complete(null);
                }
            }
        };
    }

    /** PostgreSQL's answer may be read only after b's, by this same thread, so that site is asked directly. */
    private void awaitA(Bank bank, CompletableFuture<Void> aIsReady) {
        if (doneAtA != null && bank.urls.get("a").startsWith("jdbc:h2:")) {
            aIsReady.join();
        } else if (doneAtA != null) {
            Eventually.holds(() -> bank.inDoubt("a") == (doneAtA == Step.PREPARED ? 1 : 0));
        }
    }
}

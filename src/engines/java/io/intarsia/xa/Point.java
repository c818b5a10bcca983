package io.intarsia.xa;

import io.intarsia.xa.commit.CommitStep;
import io.intarsia.xa.commit.CommitStepListener;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** The points between the steps of a commit over sites a and b. In the half-way points it is b that lags. */
enum Point {
    NONE_PREPARED(CommitStep.PREPARING, null, false),
    ONE_PREPARED(CommitStep.PREPARING, CommitStep.PREPARED, false),
    ALL_PREPARED(CommitStep.DECIDING, null, false),
    DECIDED(CommitStep.DECIDED, null, true),
    ONE_COMMITTED(CommitStep.COMMITTING, CommitStep.COMMITTED, true),
    ALL_COMMITTED(CommitStep.COMMITTED, CommitStep.COMMITTED, true);

    private final CommitStep step;
    private final CommitStep doneAtA;
    private final boolean decided;

    Point(CommitStep step, CommitStep doneAtA, boolean decided) {
        this.step = step;
        this.doneAtA = doneAtA;
        this.decided = decided;
    }

    boolean isDecided() {
        return decided;
    }

    /** Runs the action once, at this point; the commit goes no further until it has returned. */
    CommitStepListener then(Bank bank, Runnable action) {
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
            Eventually.holds(() -> bank.inDoubt("a") == (doneAtA == CommitStep.PREPARED ? 1 : 0));
        }
    }
}

package io.intarsia.xa.commit;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Told of each step of the protocol, on the thread that takes it. */
@FunctionalInterface
public interface CommitStepListener {
    /** The site is empty for the steps of the decision. */
    void reached(CommitStep step, String site);

    static CommitStepListener logging() {
        Logger logger = LoggerFactory.getLogger(CommitStepListener.class.getPackageName());
        return (step, site) -> logger.trace("{} {}", step, site);
    }
}

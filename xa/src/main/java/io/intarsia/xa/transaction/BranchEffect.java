package io.intarsia.xa.transaction;

/** What a branch has done, in rising order of what its commit must see to. */
enum BranchEffect {
    NONE,
    LOCKED,
    WROTE;

    BranchEffect and(StatementIntent intent) {
        return switch (intent) {
            case READ -> this;
            case LOCK -> this == NONE ? LOCKED : this;
            case WRITE, DEFINE -> WROTE;
        };
    }
}

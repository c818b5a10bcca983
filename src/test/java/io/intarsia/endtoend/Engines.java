package io.intarsia.endtoend;

/** Which engines the sites of a {@link Testbed} run. */
public enum Engines {
    POSTGRES,
    H2,
    /** PostgreSQL at a and c, H2 at b and d, and so on. */
    MIXED;

    boolean isH2(int site) {
        return this == H2 || (this == MIXED && site % 2 == 1);
    }
}

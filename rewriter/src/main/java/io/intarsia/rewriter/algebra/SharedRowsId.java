package io.intarsia.rewriter.algebra;

/** The name of rows that are computed once and read in several places. Names are told apart by identity. */
public final class SharedRowsId {
    private final String name;

    public SharedRowsId(String name) {
        this.name = name;
    }

    @Override
    public String toString() {
        return name;
    }
}

package io.intarsia.federation.rows;

import org.jspecify.annotations.Nullable;

/** The rows of several parts, one part after the other. */
final class ConcatenatedRows implements Rows {
    private Parts parts;
    private Rows current = NONE;

    ConcatenatedRows(Parts parts) {
        this.parts = parts;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        while (true) {
            var row = current.next();
            if (row != null) {
                return row;
            }
            closeCurrent();
            Rows part = parts.next();
            if (part == null) {
                close();
                return null;
            }
            current = part;
        }
    }

    @Override
    public void close() {
        parts = () -> null;
        closeCurrent();
    }

    private void closeCurrent() {
        Rows finished = current;
        current = NONE;
        finished.close();
    }
}

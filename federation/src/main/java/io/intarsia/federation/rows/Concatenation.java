package io.intarsia.federation.rows;

import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The rows of several parts, one part after the other. */
final class Concatenation implements Rows {
    private Iterator<Rows> parts;
    private Rows current = NONE;

    Concatenation(Iterator<Rows> parts) {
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
            if (!parts.hasNext()) {
                return null;
            }
            current = parts.next();
        }
    }

    @Override
    public void close() {
        parts = Collections.emptyIterator();
        closeCurrent();
    }

    private void closeCurrent() {
        Rows finished = current;
        current = NONE;
        finished.close();
    }
}

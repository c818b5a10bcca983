package io.intarsia.sql.type;

import java.util.AbstractList;
import java.util.List;

/** The value of an int2vector of pg_catalog, or of an array that was cast from one: its subscripts start at 0. */
public final class ZeroBasedArray extends AbstractList<Object> {
    private final List<Object> elements;
    private final boolean vector;

    ZeroBasedArray(List<?> elements, boolean vector) {
        this.elements = List.copyOf(elements);
        this.vector = vector;
    }

    public static ZeroBasedArray vector(List<?> numbers) {
        return new ZeroBasedArray(numbers, true);
    }

    @Override
    public Object get(int index) {
        return elements.get(index);
    }

    @Override
    public int size() {
        return elements.size();
    }

    /** Its text, given that of an ordinary array of the same elements. */
    String text(String ordinary) {
        return vector
                ? ordinary.substring(1, ordinary.length() - 1).replace(',', ' ')
                : "[0:" + (size() - 1) + "]=" + ordinary;
    }
}

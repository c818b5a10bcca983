package io.intarsia.federation.rows;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows that are read once. Each is an array in the order of its relation's columns, which nobody may change. */
@FunctionalInterface
public interface Rows extends AutoCloseable {
    Rows NONE = () -> null;

    /** The next row, which the caller may keep; or null at the end, and from then on. */
    @Nullable
    Object @Nullable [] next();

    /** Frees what the rows hold, whether or not all were read. Closing twice does no harm. */
    @Override
    default void close() {}

    static Rows of(List<@Nullable Object[]> rows) {
        Iterator<@Nullable Object[]> remaining = rows.iterator();
        return () -> remaining.hasNext() ? remaining.next() : null;
    }

    /** Hands each remaining row to the consumer, then closes. */
    default void drain(Consumer<@Nullable Object[]> consumer) {
        try (Rows rows = this) {
            for (var row = rows.next(); row != null; row = rows.next()) {
                consumer.accept(row);
            }
        }
    }

    /** The remaining rows, for when they are known to be few. */
    default List<@Nullable Object[]> toList() {
        List<@Nullable Object[]> rows = new ArrayList<>();
        drain(rows::add);
        return rows;
    }

    /** What the function makes of each row, leaving out the rows for which it gives null. */
    default Rows transform(Transformation transformation) {
        Rows input = this;
        return new Rows() {
            @Override
            public @Nullable Object @Nullable [] next() {
                for (var row = input.next(); row != null; row = input.next()) {
                    var result = transformation.apply(row);
                    if (result != null) {
                        return result;
                    }
                }
                return null;
            }

            @Override
            public void close() {
                input.close();
            }
        };
    }

    /** The same rows, whose closing also runs the action. The action must bear being run twice. */
    default Rows onClose(Runnable action) {
        Rows input = this;
        return new Rows() {
            @Override
            public @Nullable Object @Nullable [] next() {
                return input.next();
            }

            @Override
            public void close() {
                input.close();
                action.run();
            }
        };
    }

    /** Rows that are not made until the first is asked for. They close themselves at their end. */
    static Rows deferred(Supplier<Rows> source) {
        return concat(Stream.of(source).map(Supplier::get).iterator());
    }

    /** The rows of each part in turn. A part is not taken from the iterator until the one before it is closed. */
    static Rows concat(Iterator<Rows> parts) {
        return new Concatenation(parts);
    }

    /** Changes a row into another, or drops it. */
    @FunctionalInterface
    interface Transformation {
        @Nullable
        Object @Nullable [] apply(@Nullable Object[] row);
    }
}

package io.intarsia.federation.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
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
        try (Rows input = this) {
            for (var row = input.next(); row != null; row = input.next()) {
                rows.add(row);
            }
        }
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

    /** The rows that the function gives for each row, in turn. */
    default Rows expand(Function<@Nullable Object[], Rows> expansion) {
        Parts parts = () -> {
            var row = next();
            return row == null ? null : expansion.apply(row);
        };
        return concat(parts).onClose(this::close);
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
        return concat(List.of(source), Supplier::get);
    }

    /** The rows of each item in turn. An item's rows are not made until those of the one before it are closed. */
    static <T> Rows concat(List<T> items, Function<T, Rows> rowsOf) {
        Iterator<T> remaining = items.iterator();
        return concat(() -> remaining.hasNext() ? rowsOf.apply(remaining.next()) : null);
    }

    /** The rows of each part in turn. A part is not asked for until the one before it is closed. */
    static Rows concat(Parts parts) {
        return new ConcatenatedRows(parts);
    }

    /** These rows, and then those that the supplier makes. */
    default Rows followedBy(Supplier<Rows> rest) {
        return concat(List.<Supplier<Rows>>of(() -> this, rest), Supplier::get).onClose(this::close);
    }

    /** The values of one row followed by those of another. */
    static @Nullable Object[] joined(@Nullable Object[] first, @Nullable Object[] second) {
        @Nullable Object[] both = Arrays.copyOf(first, first.length + second.length, Object[].class);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    /** Gives the next part of some rows, or null after the last. */
    @FunctionalInterface
    interface Parts {
        @Nullable
        Rows next();
    }

    /** Changes a row into another, or drops it. */
    @FunctionalInterface
    interface Transformation {
        @Nullable
        Object @Nullable [] apply(@Nullable Object[] row);
    }
}

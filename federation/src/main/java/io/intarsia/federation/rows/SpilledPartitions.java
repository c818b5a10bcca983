package io.intarsia.federation.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows on disk, divided by the hash of a key so that each part can be worked on alone. */
public final class SpilledPartitions implements AutoCloseable {
    private static final int BITS = 6;
    private static final int COUNT = 1 << BITS;

    private final StatementMemory workspace;
    private final int level;
    private final List<RowBuffer> parts = new ArrayList<>();

    /** Each level divides differently, so that a part that is still too large can be divided again. */
    public SpilledPartitions(StatementMemory workspace, int level) {
        this.workspace = workspace;
        this.level = level;
    }

    public void add(@Nullable Object key, @Nullable Object[] row) {
        long mixed = (Objects.hashCode(key) + ((long) level << Integer.SIZE)) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
        part((int) (mixed >>> (Long.SIZE - BITS))).add(row);
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    public long size() {
        return parts.stream().mapToLong(RowBuffer::size).sum();
    }

    /** What the function makes of each part that has rows, one after the other. Closing them closes all parts. */
    public Rows process(Function<Rows, Rows> work) {
        return Rows.concat(parts, part -> part.size() == 0 ? Rows.NONE : work.apply(part.readAndClose()))
                .onClose(this::close);
    }

    /** Likewise for each part and the part of the same keys in others of the same level. Either may be empty. */
    public Rows process(SpilledPartitions others, BiFunction<RowBuffer, RowBuffer, Rows> work) {
        return Rows.concat(
                        IntStream.range(0, COUNT).boxed().toList(),
                        index -> work.apply(part(index), others.part(index)))
                .onClose(this::close)
                .onClose(others::close);
    }

    @Override
    public void close() {
        parts.forEach(RowBuffer::close);
    }

    private RowBuffer part(int index) {
        while (parts.size() < COUNT) {
            parts.add(RowBuffer.onDisk(workspace));
        }
        return parts.get(index);
    }
}

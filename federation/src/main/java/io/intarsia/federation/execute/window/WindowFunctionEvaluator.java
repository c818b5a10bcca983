package io.intarsia.federation.execute.window;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.rows.RowBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions that exist only with OVER, for one call in one partition. */
final class WindowFunctionEvaluator {
    private final CurrentWindowFrame frame;
    private final WindowPartition partition;
    private final RowBuffer.Cursor cursor;
    private final int firstArgument;
    private final int argumentCount;

    WindowFunctionEvaluator(CurrentWindowFrame frame, int firstArgument, int argumentCount) {
        this.frame = frame;
        this.partition = frame.partition();
        this.cursor = partition.cursor();
        this.firstArgument = firstArgument;
        this.argumentCount = argumentCount;
    }

    WindowValue named(String name) {
        return switch (name) {
            case "row_number" -> () -> partition.position() + 1;
            case "rank" -> () -> partition.peersStart() + 1;
            case "dense_rank" -> () -> WindowPartition.groupOf(partition.entry()) + 1;
            case "percent_rank" -> () -> partition.peersStart() / (double) Math.max(1, partition.size() - 1);
            case "cume_dist" -> () -> partition.peersEnd() / (double) partition.size();
            case "ntile" -> new Tiles();
            case "lag" -> () -> neighbour(-1);
            case "lead" -> () -> neighbour(1);
            case "first_value" -> () -> inFrame(1);
            case "last_value" -> this::lastInFrame;
            case "nth_value" -> this::nthInFrame;
            default -> throw SqlError.unsupported("window function " + name);
        };
    }

    private @Nullable Object argument(int index) {
        return partition.entry()[firstArgument + index];
    }

    private @Nullable Object valueAt(long position) {
        return cursor.get(position)[firstArgument];
    }

    private @Nullable Object neighbour(int direction) {
        Object distance = argumentCount > 1 ? argument(1) : (Object) 1L;
        if (distance == null) {
            return null;
        }
        long position = partition.position() + direction * (Long) distance;
        if (position >= 0 && position < partition.size()) {
            return valueAt(position);
        }
        return argumentCount > 2 ? argument(2) : null;
    }

    private @Nullable Object inFrame(long ordinal) {
        long skipped = ordinal - 1;
        for (CurrentWindowFrame.Span span : frame.spans()) {
            if (skipped < span.length()) {
                return valueAt(span.from() + skipped);
            }
            skipped -= span.length();
        }
        return null;
    }

    private @Nullable Object lastInFrame() {
        List<CurrentWindowFrame.Span> spans = frame.spans();
        return spans.isEmpty() ? null : valueAt(spans.get(spans.size() - 1).to() - 1);
    }

    private @Nullable Object nthInFrame() {
        if (!(argument(1) instanceof Long ordinal)) {
            return null;
        }
        if (ordinal <= 0) {
            throw SqlState.INVALID_ARGUMENT_FOR_NTH_VALUE_FUNCTION.error(
                    "argument of nth_value must be greater than zero");
        }
        return inFrame(ordinal);
    }

    /** {@code ntile}. As in PostgreSQL, the first entry whose argument is not null fixes the number of tiles. */
    private final class Tiles implements WindowValue {
        private long tiles;
        private long counted;

        @Override
        public @Nullable Object current() {
            if (tiles == 0) {
                if (!(argument(0) instanceof Long wanted)) {
                    return null;
                }
                if (wanted <= 0) {
                    throw SqlState.INVALID_ARGUMENT_FOR_NTILE_FUNCTION.error(
                            "argument of ntile must be greater than zero");
                }
                tiles = wanted;
            }
            long small = partition.size() / tiles;
            long largeTiles = partition.size() % tiles;
            long inLargeTiles = largeTiles * (small + 1);
            long index = counted++;
            return 1 + (index < inLargeTiles ? index / (small + 1) : largeTiles + (index - inLargeTiles) / small);
        }
    }
}

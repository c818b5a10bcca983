package io.intarsia.federation.rows;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A list of rows that grows at its end. It is cut into pages, and those for which the budget has no room go to a file.
 * Any number of readers may be open, also while rows are added.
 */
public final class RowBuffer implements AutoCloseable {
    private static final long SMALL_PAGE = 8 * 1024;

    /** Rows from the index {@code first} on, which are either in memory or in the file. */
    private record Page(long first, Supplier<List<@Nullable Object[]>> rows) {}

    private final StatementMemory workspace;
    private final StatementMemory.Reservation memory;
    private final boolean alwaysSpills;
    private final long pageBytes;
    private final List<Page> pages = new ArrayList<>();
    private List<@Nullable Object[]> tail = new ArrayList<>();
    private long tailBytes;
    private long size;
    private @Nullable SpillFile file;

    public RowBuffer(StatementMemory workspace) {
        this(workspace, false, workspace.pageBytes());
    }

    private RowBuffer(StatementMemory workspace, boolean alwaysSpills, long pageBytes) {
        this.pageBytes = pageBytes;
        this.workspace = workspace;
        this.memory = workspace.newReservation();
        this.alwaysSpills = alwaysSpills;
    }

    /** A buffer that takes nothing from the budget, for rows that are being put out of the way. */
    public static RowBuffer onDisk(StatementMemory workspace) {
        return new RowBuffer(workspace, true, workspace.pageBytes());
    }

    /** Likewise for rows that will be read a few at a time in no order, each reading at the cost of a page. */
    static RowBuffer onDiskInSmallPages(StatementMemory workspace) {
        return new RowBuffer(workspace, true, Math.min(SMALL_PAGE, workspace.pageBytes()));
    }

    /** A buffer of all the rows, which it closes. */
    public static RowBuffer of(Rows rows, StatementMemory workspace) {
        RowBuffer buffer = new RowBuffer(workspace);
        rows.drain(buffer::add);
        return buffer;
    }

    public void add(@Nullable Object[] row) {
        tail.add(row);
        size++;
        tailBytes += RowSizes.of(row);
        if (tailBytes > pageBytes) {
            endPage();
        }
    }

    public long size() {
        return size;
    }

    /** The rows from the first on. Closing them leaves the buffer open. */
    public Rows read() {
        return read(0, Long.MAX_VALUE);
    }

    /** The rows, for the last time: closing them closes the buffer. */
    public Rows readAndClose() {
        return read().onClose(this::close);
    }

    /** The rows from one index up to, and without, another. */
    public Rows read(long from, long to) {
        Cursor cursor = new Cursor();
        return new Rows() {
            private long index = from;

            @Override
            public @Nullable Object @Nullable [] next() {
                return index < to && index < size ? cursor.get(index++) : null;
            }
        };
    }

    /** A view that reads through one cursor. */
    public List<@Nullable Object[]> asList() {
        Cursor cursor = new Cursor();
        return new AbstractList<>() {
            @Override
            public @Nullable Object[] get(int index) {
                return cursor.get(index);
            }

            @Override
            public int size() {
                return Math.toIntExact(size);
            }
        };
    }

    public Cursor cursor() {
        return new Cursor();
    }

    @Override
    public void close() {
        pages.clear();
        tail = new ArrayList<>();
        tailBytes = 0;
        size = 0;
        memory.release();
        if (file != null) {
            workspace.remove(file);
            file = null;
        }
    }

    private void endPage() {
        List<@Nullable Object[]> rows = tail;
        boolean kept = !alwaysSpills && memory.tryGrow(tailBytes);
        pages.add(new Page(size - rows.size(), kept ? () -> rows : spill(rows)));
        tail = new ArrayList<>();
        tailBytes = 0;
    }

    private Supplier<List<@Nullable Object[]>> spill(List<@Nullable Object[]> rows) {
        workspace.checkpoint();
        if (file == null) {
            file = workspace.newFile();
        }
        SpillFile target = file;
        SpillFile.Extent extent = target.append(SpillPageFormat.encode(rows));
        workspace.countSpilled(extent.length());
        return () -> SpillPageFormat.decode(target.read(extent));
    }

    private Page pageOf(long index) {
        int low = 0;
        int high = pages.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (pages.get(middle).first() <= index) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return pages.get(low);
    }

    /** Reads rows by index. It holds one page, so it is quick while the indexes stay near one another. */
    public final class Cursor {
        private long first;
        private List<@Nullable Object[]> rows = List.of();

        private Cursor() {}

        public @Nullable Object[] get(long index) {
            if (index < first || index >= first + rows.size()) {
                moveTo(Objects.checkIndex(index, size));
            }
            return rows.get((int) (index - first));
        }

        private void moveTo(long index) {
            workspace.checkpoint();
            if (index >= size - tail.size()) {
                first = size - tail.size();
                rows = tail;
            } else {
                Page page = pageOf(index);
                first = page.first();
                rows = page.rows().get();
            }
        }
    }
}

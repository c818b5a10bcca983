package io.intarsia.federation.relayout;

import static java.util.Objects.requireNonNull;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.xa.transaction.Sites;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the old table and every copy of the new layout, the kept ones too. The copies of a fragment must be equal, and the
 * fragments of each slice must add up to the old table.
 */
final class RelayoutVerifier {
    private static final int ROWS_PER_REPORT = 50_000;

    private final RelayoutPlan layouts;
    private final Sites sites;
    private final Relayout.Progress progress;

    RelayoutVerifier(RelayoutPlan layouts, Sites sites, Relayout.Progress progress) {
        this.layouts = layouts;
        this.sites = sites;
        this.progress = progress;
    }

    void verify(TableMove move) {
        List<Table.Slice> slices = move.to().slices();
        AtomicLong read = new AtomicLong();
        Runnable count = () -> {
            if (read.incrementAndGet() % ROWS_PER_REPORT == 0) {
                progress.advance("verifying " + move.name(), read.get());
            }
        };
        List<RowChecksum> expected = sums(
                move.to().columns(),
                slices,
                count,
                consumer -> new OldLayoutReader(layouts, sites).all(move, consumer));
        List<PhysicalTable> places = Stream.concat(
                        move.kept().stream(), move.built().stream().map(RelayoutStaging::placeFor))
                .toList();
        List<List<RowChecksum>> found = SiteThreads.atOnce(places, PhysicalTable::site, place -> {
            List<TableColumn> columns = TableMove.fragment(move.to(), place).columns();
            return sums(columns, slices, count, new CopyLoader(sites, place, columns)::read);
        });
        Map<String, List<RowChecksum>> byFragment = new HashMap<>();
        for (int index = 0; index < places.size(); index++) {
            String fragment = places.get(index).fragment().name();
            List<RowChecksum> other = byFragment.put(fragment, found.get(index));
            if (other != null && !other.equals(found.get(index))) {
                throw mismatch("the copy of fragment \"" + fragment + "\" at site \""
                        + places.get(index).site() + "\" differs from another");
            }
        }
        for (int index = 0; index < slices.size(); index++) {
            int slice = index;
            require(
                    move,
                    slices.get(slice),
                    expected.get(slice),
                    slices.get(slice).fragments().stream()
                            .map(fragment -> requireNonNull(byFragment.get(fragment.name()))
                                    .get(slice))
                            .reduce(RowChecksum.NONE, RowChecksum::plus));
        }
        progress.advance("verifying " + move.name(), read.get());
    }

    private static void require(TableMove move, Table.Slice slice, RowChecksum expected, RowChecksum found) {
        if (found.rows() < expected.rows()) {
            throw SqlState.CHECK_VIOLATION.error((expected.rows() - found.rows()) + " of the " + expected.rows()
                    + " rows of table \"" + move.name() + "\" would lie in none of the fragments " + slice.fragments()
                    + (move.to().derivation().isPresent()
                            ? "; each row needs an owner"
                            : "; add a fragment with \"otherwise: true\""));
        } else if (found.rows() > expected.rows()) {
            throw mismatch("the fragments " + slice.fragments() + " would hold " + found.rows() + " rows, but table \""
                    + move.name() + "\" has " + expected.rows() + ", so they overlap");
        } else if (!found.equals(expected)) {
            throw mismatch("the fragments " + slice.fragments() + " would not hold the same values as table \""
                    + move.name() + "\" does");
        }
    }

    private static SqlError mismatch(String fault) {
        return SqlState.DATA_CORRUPTED.error(
                fault + "; \"intarsia check --data\" on the old file shows whether the fault lies there");
    }

    /** The checksum of some rows in the columns of each slice; that of no rows where they lack those columns. */
    private static List<RowChecksum> sums(
            List<TableColumn> columns,
            List<Table.Slice> slices,
            Runnable count,
            Consumer<Consumer<@Nullable Object[]>> source) {
        List<int[]> positions = slices.stream()
                .map(slice -> columns.containsAll(slice.columns())
                        ? slice.columns().stream().mapToInt(columns::indexOf).toArray()
                        : new int[0])
                .toList();
        List<RowChecksum> sums = new ArrayList<>(Collections.nCopies(slices.size(), RowChecksum.NONE));
        source.accept(row -> {
            count.run();
            for (int slice = 0; slice < sums.size(); slice++) {
                if (positions.get(slice).length > 0) {
                    sums.set(slice, sums.get(slice).plus(RowChecksum.of(row, positions.get(slice), columns)));
                }
            }
        });
        return sums;
    }
}
